/*
 * A backup is one SQLite file: the store's main file, and in it each table of each signal file under the name
 * `signal/<partition>/<table>`. The first start on a backup gives those their own files again.
 */
import { Logger } from '@nestjs/common';
import AsyncSqlite from 'libsql/promise';
import type { Database } from './database';
import { SIGNAL_FORMAT, SIGNAL_TABLES } from './migrations';
import { setAside, signalPath } from './signal-paths';
import { cannotOpen } from './store-damage';
import { checkOrCreateStore, createStore, quoted, readOnlyUri } from './store-file';

const PACKED_TABLES = [...SIGNAL_TABLES, 'sqlite_sequence'];

const packedName = (partition: number, table: string): string => `"signal/${partition}/${table}"`;

/**
 * A read is begun in every signal file before any is copied, so the backup shows one moment however long it takes.
 * `copyMainFile` begins right after, and so knows every stay that has signal.
 */
export async function packInto(
  path: string,
  signalFiles: { partition: number; path: string }[],
  copyMainFile?: () => Promise<void>,
): Promise<void> {
  const copies = signalFiles.map((file) => ({ ...file, connection: new AsyncSqlite(path, {}) }));
  try {
    for (const { connection, path } of copies)
      await connection.exec(`ATTACH ${quoted(readOnlyUri(path))} AS signal`);
    await Promise.all(
      copies.map(({ connection }) => connection.exec('BEGIN; SELECT * FROM signal.identity')),
    );
    await copyMainFile?.();
    for (const { connection, partition } of copies) {
      const tables = PACKED_TABLES.map(
        (table) => `CREATE TABLE main.${packedName(partition, table)} AS SELECT * FROM signal.${table}`,
      );
      await connection.exec(`${tables.join(';')}; COMMIT`);
    }
  } finally {
    for (const { connection } of copies) connection.close();
  }
}

/** A partition's tables are dropped only once its file is whole, so a start that is killed here can be repeated. */
export function unpackBackup(database: Database): void {
  const sql = "SELECT name FROM sqlite_schema WHERE name GLOB 'signal/*/minutes'";
  const partitions = database.all<{ name: string }>(sql).map(({ name }) => Number(name.split('/')[1]));
  if (partitions.length === 0) return;
  Logger.log('Unpacking the signal of a backup', 'store');
  try {
    for (const partition of partitions) unpack(database, partition);
  } catch (error) {
    throw cannotOpen(database.path, error);
  }
}

function unpack(database: Database, partition: number): void {
  const path = signalPath(database.path, partition);
  const fill = (table: string): string =>
    `DELETE FROM main.${table}; INSERT INTO main.${table} SELECT * FROM backup.${packedName(partition, table)}`;
  setAside(path);
  createStore(path, SIGNAL_FORMAT, {
    before: `ATTACH ${quoted(readOnlyUri(database.path))} AS backup`,
    within: PACKED_TABLES.map(fill).join(';'),
  });
  const id = checkOrCreateStore(path, SIGNAL_FORMAT);
  database.transaction(() => {
    for (const table of PACKED_TABLES) database.run(`DROP TABLE ${packedName(partition, table)}`);
    database.run('INSERT OR REPLACE INTO signal_files VALUES (?, ?)', partition, id);
  });
}
