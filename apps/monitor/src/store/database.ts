import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { InputError } from '@wardbeat/protocol';
import Sqlite from 'libsql';
import AsyncSqlite from 'libsql/promise';
import { SETTINGS, type Settings } from '../settings/schema';
import { WARD_FORMAT } from './migrations';
import { SqliteFile } from './sqlite-file';
import { cannotOpen, STORE_FILE } from './store-damage';
import { checkOrCreateStore, quoted, readOnlyUri } from './store-file';

/** The store's main file, which holds the ward's state. Whoever has it open has the data folder. */
@Injectable()
export class Database extends SqliteFile implements OnApplicationShutdown {
  declare private readonly lock: Sqlite.Database;
  declare private readonly copies: Set<Promise<unknown>>;

  constructor(@Inject(SETTINGS) { dataDir }: Settings) {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    const path = join(dataDir, STORE_FILE);
    const lock = lockFolder(dataDir);
    try {
      checkOrCreateStore(path, WARD_FORMAT);
      super(path, WARD_FORMAT.migrations);
    } catch (error) {
      lock.close();
      throw cannotOpen(path, error);
    }
    this.lock = lock;
    this.copies = new Set();
  }

  /** Writes this file as it is at one moment, without holding up the monitor. */
  async copyTo(path: string): Promise<void> {
    const source = new AsyncSqlite(readOnlyUri(this.path), {});
    const copy = source.exec(`VACUUM INTO ${quoted(path)}`);
    this.copies.add(copy);
    try {
      await copy;
    } catch (error) {
      throw this.explained(error);
    } finally {
      this.copies.delete(copy);
      source.close();
    }
  }

  async onApplicationShutdown(): Promise<void> {
    // The log cannot be emptied while a copy reads it.
    await Promise.allSettled(this.copies);
    await this.close();
    this.lock.close();
  }
}

/** An open transaction as a lock: the system releases it however the process ends. */
function lockFolder(dataDir: string): Sqlite.Database {
  try {
    const lock = new Sqlite(join(dataDir, 'lock'));
    lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    return lock;
  } catch (error) {
    const inUse = (error as { code?: string }).code === 'SQLITE_BUSY';
    const cause = inUse ? 'another monitor is using it' : (error as Error).message;
    throw new InputError(`Cannot use the data folder ${dataDir}: ${cause}. Choose one with --data-dir.`);
  }
}
