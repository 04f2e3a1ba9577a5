import { Module } from '@nestjs/common';
import { AlarmStore } from './alarm-store';
import { Database } from './database';
import { SignalFiles } from './signal-files';
import { WardStore } from './ward-store';

const STORES = [Database, SignalFiles, AlarmStore, WardStore];

/** The SQLite files, and the queries on their tables. */
@Module({ providers: STORES, exports: STORES })
export class StoreModule {}
