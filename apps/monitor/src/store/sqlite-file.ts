import Sqlite from 'libsql';
import { LogFlusher } from './log-flusher';
import { damageMessage, isDamage } from './store-damage';
import { readOnlyUri } from './store-file';

export type SqlValue = string | number | Uint8Array | null;

type Statement = Sqlite.Statement<[SqlValue[]]>;

/*
 * With `synchronous = NORMAL` a commit survives the process without waiting for the disk. The wait comes with the
 * checkpoint that a commit runs when the log has this many pages, so a short log makes a short wait.
 */
const CHECKPOINT_PAGES = 1000;

const WRITER_PRAGMAS = `
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = NORMAL;
  PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES};
  PRAGMA journal_size_limit = 67108864;
  PRAGMA cache_size = -32768;
`;

/**
 * A connection to one file of the store. Statements are prepared once and kept.
 *
 * One connection writes and checkpoints a file, and any other must be read-only. Before SQLite 3.51.3, a checkpoint
 * that races another connection's commit can lose commits or damage the file: the WAL-reset bug.
 */
export class SqliteFile {
  private readonly connection: Sqlite.Database;
  private readonly flusher?: LogFlusher;
  private readonly statements = new Map<string, Statement>();

  /** The writer brings the file's `migrations`. Without them it is opened read-only. */
  constructor(
    readonly path: string,
    migrations?: readonly string[],
  ) {
    this.connection = new Sqlite(migrations ? path : readOnlyUri(path));
    this.connection.exec('PRAGMA busy_timeout = 1000');
    if (!migrations) return;
    this.connection.exec(WRITER_PRAGMAS);
    this.migrate(migrations);
    this.flusher = new LogFlusher(`${path}-wal`);
  }

  /** Random, and fixed when the file is created. */
  get id(): string {
    return this.all<{ id: string }>('SELECT id FROM identity')[0].id;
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

  async close(): Promise<void> {
    await this.flusher?.stop();
    try {
      if (this.flusher) this.connection.exec('PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // Nothing is lost: the next start reads the log.
    }
    this.connection.close();
  }

  /** Says which file is damaged, if that is the cause. */
  explained(error: unknown): unknown {
    return isDamage(error) ? new Error(damageMessage(this.path, error.message), { cause: error }) : error;
  }

  private prepared(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare<[SqlValue[]]>(sql)));
    return statement;
  }

  private migrate(migrations: readonly string[]): void {
    const [{ user_version: version }] = this.all<{ user_version: number }>('PRAGMA user_version');
    migrations
      .slice(version)
      .forEach((sql, index) =>
        this.transaction(() => this.connection.exec(`${sql}; PRAGMA user_version = ${version + index + 1}`)),
      );
  }
}
