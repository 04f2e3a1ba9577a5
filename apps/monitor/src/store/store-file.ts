/* What happens to a file of the store before a connection may write to it. */
import { closeSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { InputError } from '@wardbeat/protocol';
import Sqlite from 'libsql';
import type { FileFormat } from './migrations';
import { damageMessage, isDamage } from './store-damage';

/** Nobody is monitored during the check, so of a larger file it reads only the key tables. */
const WHOLE_CHECK_BYTES = 128e6;

/** This byte of the header is 2 in a file that has a log, and 1 in a backup. */
const WRITE_VERSION_OFFSET = 18;

export function readOnlyUri(path: string): string {
  return `${pathToFileURL(path)}?mode=ro`;
}

export function quoted(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Leaves a sound file at `path` and gives its id, or throws and leaves what is there. */
export function checkOrCreateStore(path: string, format: FileFormat): string {
  if (sizeOf(path) === undefined && !hasLog(path)) createStore(path, format);
  return checkStore(path, format);
}

export function checkStore(path: string, format: FileFormat, wholeCheckBytes = WHOLE_CHECK_BYTES): string {
  const cause = faultOfFiles(path);
  const { id, fault } = cause
    ? { fault: cause }
    : inspect(path, format, (sizeOf(path) ?? 0) <= wholeCheckBytes);
  if (fault) throw new InputError(damageMessage(path, fault));
  return id ?? '';
}

/**
 * It gets its name once it holds something, so that an empty file is always a damaged one. `filling` is SQL to run
 * before and within the transaction that makes the tables.
 */
export function createStore(path: string, format: FileFormat, filling = { before: '', within: '' }): void {
  const draft = `${path}.new`;
  for (const suffix of ['', '-journal', '-wal', '-shm']) rmSync(draft + suffix, { force: true });
  const { migrations } = format;
  const connection = new Sqlite(draft);
  try {
    connection.exec(`PRAGMA journal_mode = OFF; ${filling.before}; BEGIN; ${migrations.join(';')}; ${filling.within};
                     PRAGMA user_version = ${migrations.length}; COMMIT; PRAGMA main.journal_mode = WAL`);
  } finally {
    connection.close();
  }
  renameSync(draft, path);
}

/** SQLite would take the first two for a new store and delete the log, and apply the log to the third. */
function faultOfFiles(path: string): string | undefined {
  const bytes = sizeOf(path);
  if (bytes === undefined) return 'it is missing, and its log is still there';
  if (bytes === 0) return 'it is empty';
  if (hasLog(path) && byteAt(path, WRITE_VERSION_OFFSET) === 1) return "the log beside it is another store's";
  return undefined;
}

function inspect(path: string, format: FileFormat, readsAll: boolean): { id?: string; fault?: string } {
  const connection = new Sqlite(readOnlyUri(path));
  const first = (sql: string): unknown => (connection.prepare(sql).raw().all() as unknown[][])[0][0];
  try {
    const [version, latest] = [first('PRAGMA user_version') as number, format.migrations.length];
    if (version === 0) return { fault: "it holds none of Wardbeat's tables" };
    if (version > latest)
      throw new Error(`it has version ${version}, and this release reads up to ${latest}`);
    const checks = readsAll ? ['quick_check'] : format.keyTables.map((table) => `quick_check(${table})`);
    const isSound = checks.every((check) => first(`PRAGMA ${check}`) === 'ok');
    return isSound
      ? { id: first('SELECT id FROM identity') as string }
      : { fault: 'some of its pages cannot be read' };
  } catch (error) {
    if (isDamage(error)) return { fault: error.message };
    // A kill while a backup's log was being turned on leaves a change that only a writer can undo.
    if ((error as { code?: string }).code === 'SQLITE_READONLY_ROLLBACK') return {};
    throw error;
  } finally {
    connection.close();
  }
}

function sizeOf(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.size;
}

function hasLog(path: string): boolean {
  return Boolean(sizeOf(`${path}-wal`));
}

function byteAt(path: string, position: number): number {
  const byte = new Uint8Array(1);
  const file = openSync(path, 'r');
  try {
    readSync(file, byte, { position });
    return byte[0];
  } finally {
    closeSync(file);
  }
}
