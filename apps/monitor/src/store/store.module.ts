import { Module } from '@nestjs/common';
import { AlarmStore } from './alarm-store';
import { Database } from './database';
import { SignalStore } from './signal-store';
import { SnapshotStore } from './snapshot-store';
import { WardStore } from './ward-store';

const STORES = [Database, SignalStore, SnapshotStore, AlarmStore, WardStore];

/** The SQLite file, and the queries on its tables. */
@Module({ providers: STORES, exports: STORES })
export class StoreModule {}
