/* What happens to the store's file before a connection may write to it. */
import { closeSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { InputError } from '@wardbeat/protocol';
import Sqlite from 'libsql';
import { MIGRATIONS } from './migrations';
import { damageMessage, isDamage } from './store-damage';

/** Nobody is monitored during the check, so of a larger store it reads only `WARD_TABLES`. */
const WHOLE_CHECK_BYTES = 128e6;
const WARD_TABLES = ['identity', 'beds', 'care'];

/** This byte of the header is 2 in a file that has a log, and 1 in a backup. */
const WRITE_VERSION_OFFSET = 18;

export function readOnlyUri(path: string): string {
  return `${pathToFileURL(path)}?mode=ro`;
}

/** Leaves a sound store at `path`, or throws and leaves what is there. */
export function checkOrCreateStore(path: string): void {
  if (sizeOf(path) === undefined && !hasLog(path)) createStore(path);
  else checkStore(path);
}

export function checkStore(path: string, wholeCheckBytes = WHOLE_CHECK_BYTES): void {
  const cause = faultOfFiles(path) ?? faultOfContents(path, (sizeOf(path) ?? 0) <= wholeCheckBytes);
  if (cause) throw new InputError(damageMessage(path, cause));
}

/** It gets its name once it holds something, so that an empty store is always a damaged one. */
function createStore(path: string): void {
  const draft = `${path}.new`;
  rmSync(draft, { force: true });
  const connection = new Sqlite(draft);
  try {
    connection.exec(`PRAGMA journal_mode = OFF; BEGIN; ${MIGRATIONS[0]}; PRAGMA user_version = 1; COMMIT`);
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

function faultOfContents(path: string, readsAll: boolean): string | undefined {
  const connection = new Sqlite(readOnlyUri(path));
  const pragma = (name: string): unknown =>
    (connection.prepare(`PRAGMA ${name}`).raw().all() as unknown[][])[0][0];
  try {
    const version = pragma('user_version') as number;
    if (version === 0) return "it holds none of Wardbeat's tables";
    if (version > MIGRATIONS.length)
      throw new Error(`it has version ${version}, and this release reads up to ${MIGRATIONS.length}`);
    const checks = readsAll ? ['quick_check'] : WARD_TABLES.map((table) => `quick_check(${table})`);
    const isSound = checks.every((check) => pragma(check) === 'ok');
    return isSound ? undefined : 'some of its pages cannot be read';
  } catch (error) {
    if (isDamage(error)) return error.message;
    // A kill while the log was being turned on leaves a change that only a writer can undo.
    if ((error as { code?: string }).code === 'SQLITE_READONLY_ROLLBACK') return undefined;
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
