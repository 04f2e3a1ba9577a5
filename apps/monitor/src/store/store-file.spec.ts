import { copyFileSync, existsSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@wardbeat/protocol';
import Sqlite from 'libsql';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../../test/support/processes';
import { Database } from './database';
import { WARD_FORMAT } from './migrations';
import { checkStore } from './store-file';

const PAGE_BYTES = 4096;

const open = (dataDir) => new Database({ dataDir } as any);
const contents = (path) => (existsSync(path) ? readFileSync(path).toString('base64') : '');

/** A data folder as a stop leaves it, beside a backup and the log that a kill would have left. */
async function usedStore() {
  const [scratch, dataDir] = [scratchFolder(), scratchFolder()];
  const [path, backup, log] = [join(dataDir, 'wardbeat.db'), join(scratch, 'backup'), join(scratch, 'log')];
  const database = open(scratch);
  database.run("INSERT INTO beds VALUES ('icu/1', '{}')");
  await database.copyTo(backup);
  database.run("INSERT INTO strips VALUES ('a', 0, zeroblob(100000), '')");
  copyFileSync(join(scratch, 'wardbeat.db-wal'), log);
  const rootPages = database.all<any>('SELECT name, rootpage FROM sqlite_schema');
  await database.onApplicationShutdown();
  copyFileSync(join(scratch, 'wardbeat.db'), path);

  const spoil = (table) => {
    const start = (rootPages.find(({ name }) => name === table).rootpage - 1) * PAGE_BYTES;
    writeFileSync(path, readFileSync(path).fill(7, start, start + PAGE_BYTES));
  };
  return { dataDir, path, backup, spoil, leaveLog: () => copyFileSync(log, `${path}-wal`) };
}

const MISHAPS = {
  'is empty': ({ path }) => truncateSync(path),
  'is empty beside its log': ({ path, leaveLog }) => [truncateSync(path), leaveLog()],
  'is gone, but not its log': ({ path, leaveLog }) => [rmSync(path), leaveLog()],
  'is one byte long': ({ path }) => truncateSync(path, 1),
  'is cut short': ({ path }) => truncateSync(path, 10 * PAGE_BYTES),
  'is text': ({ path }) => writeFileSync(path, 'not a store\n'.repeat(1000)),
  'has a bad page': ({ spoil }) => spoil('strips'),
  "is another program's": ({ path }) => [rmSync(path), new Sqlite(path).exec('CREATE TABLE notes (text)')],
  'is a backup beside the log of the store that it replaced': ({ path, backup, leaveLog }) => [
    copyFileSync(backup, path),
    leaveLog(),
  ],
};

describe('a damaged store', () => {
  it.each(Object.keys(MISHAPS))('that %s is named, kept, and mended as the message says', async (mishap) => {
    const store = await usedStore();
    const { dataDir, path, backup } = store;
    MISHAPS[mishap](store);
    const before = [path, `${path}-wal`].map(contents);

    expect(() => open(dataDir)).toThrow(InputError);
    expect(() => open(dataDir)).toThrow(`The store ${path} is damaged`);
    expect(() => open(dataDir)).toThrow(join(dataDir, 'backups'));
    expect([path, `${path}-wal`].map(contents)).toEqual(before);

    for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
    copyFileSync(backup, path);
    const restored = open(dataDir);
    expect(restored.all('SELECT key FROM beds')).toEqual([{ key: 'icu/1' }]);
    await restored.onApplicationShutdown();
  });

  it('that is too large to read at start-up is refused only for what the start needs', async () => {
    const { path, spoil } = await usedStore();
    spoil('strips');
    expect(() => checkStore(path, WARD_FORMAT, 0)).not.toThrow();
    spoil('beds');
    expect(() => checkStore(path, WARD_FORMAT, 0)).toThrow('is damaged');
  });

  it('is named when a read or a write meets the damage later', async () => {
    const { dataDir, path, spoil } = await usedStore();
    const database = open(dataDir);
    spoil('strips');
    const message = `The store ${path} is damaged`;
    expect(() => database.all('SELECT * FROM strips')).toThrow(message);
    expect(() => database.transaction(() => database.run('DELETE FROM strips'))).toThrow(message);
    await expect(database.copyTo(join(dataDir, 'copy'))).rejects.toThrow(message);
    await database.onApplicationShutdown();
  });
});

it('starts anew after a kill while the store was being made', async () => {
  const dataDir = scratchFolder();
  writeFileSync(join(dataDir, 'wardbeat.db.new'), 'half');
  const database = open(dataDir);
  expect(database.id).toHaveLength(12);
  await database.onApplicationShutdown();
});
