import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { InputError } from '@wardbeat/protocol';
import Sqlite from 'libsql';
import AsyncSqlite from 'libsql/promise';
import { SETTINGS, type Settings } from '../settings/schema';
import { LogFlusher } from './log-flusher';
import { MIGRATIONS } from './migrations';
import { damageMessage, isDamage } from './store-damage';
import { checkOrCreateStore, readOnlyUri } from './store-file';

export type SqlValue = string | number | Uint8Array | null;

type Statement = Sqlite.Statement<[SqlValue[]]>;

export const STORE_FILE = 'wardbeat.db';

/*
 * With `synchronous = NORMAL` a commit survives the process without waiting for the disk. The wait comes with the
 * checkpoint that a commit runs when the log has this many pages, so a short log makes a short wait.
 */
const CHECKPOINT_PAGES = 1000;

const PRAGMAS = `
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES};
  PRAGMA journal_size_limit = 67108864;
  PRAGMA cache_size = -32768;
  PRAGMA busy_timeout = 1000;
`;

/**
 * The SQLite file in the data folder. Statements are prepared once and kept.
 *
 * One connection writes and checkpoints, and any other must be read-only. Before SQLite 3.51.3, a checkpoint that
 * races another connection's commit can lose commits or damage the file: the WAL-reset bug.
 */
@Injectable()
export class Database implements OnApplicationShutdown {
  /** Random, and fixed when the store is created. */
  readonly id: string;
  private readonly path: string;
  private readonly lock: Sqlite.Database;
  private readonly connection: Sqlite.Database;
  private readonly flusher: LogFlusher;
  private readonly statements = new Map<string, Statement>();
  private readonly copies = new Set<Promise<unknown>>();

  constructor(@Inject(SETTINGS) { dataDir }: Settings) {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    this.path = join(dataDir, STORE_FILE);
    this.lock = lockFolder(dataDir);
    try {
      checkOrCreateStore(this.path);
      this.connection = new Sqlite(this.path);
      this.connection.exec(PRAGMAS);
      this.migrate();
      this.id = this.all<{ id: string }>('SELECT id FROM identity')[0].id;
    } catch (error) {
      this.lock.close();
      if (error instanceof InputError) throw error;
      throw new InputError(`Cannot open the store ${this.path}: ${(error as Error).message}`);
    }
    this.flusher = new LogFlusher(`${this.path}-wal`);
  }

  /** A BLOB comes back as an `ArrayBuffer`. */
  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    try {
      return this.prepared(sql).all(values) as Row[];
    } catch (error) {
      throw this.explained(error);
    }
  }

  /** The parsed JSON of each row's `record` column. */
  records<Record>(sql: string, ...values: SqlValue[]): Record[] {
    return this.all<{ record: string }>(sql, ...values).map(({ record }) => JSON.parse(record) as Record);
  }

  /** Gives the number of rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    try {
      return this.prepared(sql).run(values).changes;
    } catch (error) {
      throw this.explained(error);
    }
  }

  transaction(work: () => void): void {
    this.connection.exec('BEGIN IMMEDIATE');
    try {
      work();
      this.connection.exec('COMMIT');
    } catch (error) {
      // On a full disk SQLite has rolled back already.
      if (this.connection.inTransaction) this.connection.exec('ROLLBACK');
      throw this.explained(error);
    }
  }

  /** Pages that retention freed stay in the file and are used again; they do not count. */
  usedBytes(): number {
    const sql = `SELECT (page_count - freelist_count) * page_size AS bytes
                 FROM pragma_page_count, pragma_freelist_count, pragma_page_size`;
    return this.all<{ bytes: number }>(sql)[0].bytes;
  }

  /** Writes the store as it is at one moment, without holding up the monitor. */
  async copyTo(path: string): Promise<void> {
    const source = new AsyncSqlite(readOnlyUri(this.path), {});
    const copy = source.exec(`VACUUM INTO '${path.replaceAll("'", "''")}'`);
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
    await Promise.allSettled([this.flusher.stop(), ...this.copies]);
    try {
      this.connection.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // Nothing is lost: the next start reads the log.
    }
    for (const connection of [this.connection, this.lock]) connection.close();
  }

  private explained(error: unknown): unknown {
    return isDamage(error) ? new Error(damageMessage(this.path, error.message), { cause: error }) : error;
  }

  private prepared(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare<[SqlValue[]]>(sql)));
    return statement;
  }

  private migrate(): void {
    const [{ user_version: version }] = this.all<{ user_version: number }>('PRAGMA user_version');
    MIGRATIONS.slice(version).forEach((sql, index) =>
      this.transaction(() => this.connection.exec(`${sql}; PRAGMA user_version = ${version + index + 1}`)),
    );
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
