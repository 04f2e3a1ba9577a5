import { copyFileSync, readlinkSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'libsql';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder } from '../../../../test/support/processes';
import { Database } from './database';
import { STORE_FILE } from './store-damage';

const MEGABYTE = 2 ** 20;

function openStore() {
  const dataDir = scratchFolder();
  const database = new Database({ dataDir } as any);
  onTestFinished(() => database.onApplicationShutdown());
  return { database, dataDir, path: join(dataDir, STORE_FILE) };
}

/** Each call adds one row to two tables. */
function writePair(database, bytes = 10_000) {
  database.transaction(() => {
    database.run("INSERT INTO strips VALUES (hex(randomblob(8)), 0, zeroblob(?), '')", bytes);
    database.run("INSERT INTO alarm_events VALUES (NULL, 0, '')");
  });
}

/** SQLite opens the file once for each connection. */
function writableDescriptors(path) {
  return readdirSync('/proc/self/fd').filter((descriptor) => {
    try {
      const flags = /flags:\s*(\d+)/.exec(readFileSync(`/proc/self/fdinfo/${descriptor}`, 'utf8'))[1];
      return readlinkSync(`/proc/self/fd/${descriptor}`) === path && (parseInt(flags, 8) & 3) !== 0;
    } catch {
      return false;
    }
  });
}

describe('the store', () => {
  it.runIf(process.platform === 'linux')(
    'can be written by one connection only, also in a backup',
    async () => {
      const { database, dataDir, path } = openStore();
      writePair(database);
      const copying = database.copyTo(join(dataDir, 'copy.db'));
      expect(writableDescriptors(path)).toHaveLength(1);
      await copying;
    },
  );

  it('keeps its log short by the commits alone', () => {
    const { database, path } = openStore();
    for (let count = 0; count < 24; count++) writePair(database, MEGABYTE);
    expect(statSync(`${path}-wal`).size).toBeLessThan(8 * MEGABYTE);
  });

  it('is copied at one moment while it is written', async () => {
    const { database, dataDir } = openStore();
    for (let count = 0; count < 8; count++) writePair(database, MEGABYTE);
    let isCopied = false;
    const copying = database.copyTo(join(dataDir, 'copy.db')).finally(() => (isCopied = true));
    for (; !isCopied; await new Promise(setImmediate)) writePair(database);
    await copying;

    const sql = `SELECT (SELECT count(*) FROM strips) AS strips, (SELECT count(*) FROM alarm_events) AS events,
                 integrity_check AS verdict FROM pragma_integrity_check`;
    const [{ strips, events, verdict }]: any = new Sqlite(join(dataDir, 'copy.db')).prepare(sql).all();
    expect(strips).toBeGreaterThanOrEqual(8);
    expect({ events, verdict }).toEqual({ events: strips, verdict: 'ok' });
  });

  it('is whole in its one file after a stop that came during a backup', async () => {
    const dataDir = scratchFolder();
    const database = new Database({ dataDir } as any);
    for (let count = 0; count < 8; count++) writePair(database, MEGABYTE);
    const copying = database.copyTo(join(dataDir, 'copy.db'));
    writePair(database);
    await database.onApplicationShutdown();
    await copying;

    const moved = join(scratchFolder(), STORE_FILE);
    copyFileSync(join(dataDir, STORE_FILE), moved);
    expect(new Sqlite(moved).prepare('SELECT 1 FROM strips').all()).toHaveLength(9);
  });
});
