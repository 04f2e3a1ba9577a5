import { Module } from '@nestjs/common';
import { AlarmStore } from './alarm-store';
import { Database } from './database';
import { RemarkStore } from './remark-store';
import { SignalFiles } from './signal-files';
import { StayStore } from './stay-store';
import { WardStore } from './ward-store';

const STORES = [Database, SignalFiles, AlarmStore, WardStore, StayStore, RemarkStore];

/** The SQLite files, and the queries on their tables. */
@Module({ providers: STORES, exports: STORES })
export class StoreModule {}
