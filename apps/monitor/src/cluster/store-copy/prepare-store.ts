import { readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Logger } from '@nestjs/common';
import type { Settings } from '../../settings/schema';
import { Database } from '../../store/database';
import { STORE_FILE } from '../../store/store-damage';
import { WardStore } from '../../store/ward-store';
import { readBookmark, writeBookmark } from '../journal/bookmark';
import { emptyRoster } from '../leases/roster';
import type { Nats } from '../nats/nats';
import { type JournalInfo, openStreams } from '../nats/streams';
import { copyPeerStore } from './copy-peer-store';

/**
 * Leaves a store in the data folder from which the journal can be followed. The instance that creates the
 * cluster brings its own, with whatever it holds. All others start from a copy, and so have the whole history.
 */
export async function prepareStore(nats: Nats, settings: Settings): Promise<void> {
  const logger = new Logger('cluster');
  const path = join(settings.dataDir, STORE_FILE);
  const incoming = `${path}.incoming`;
  const need = await withStore(settings, async (database) => {
    const need = assess(database, await openStreams(nats, settings.cluster, database.id));
    if (need === 'nothing') return need;
    logger.log('Copying the store of another instance');
    await copyPeerStore(nats.connection, incoming);
    return need;
  });
  if (need === 'nothing') return;

  const keptPath = join(settings.dataDir, `before-cluster-${Date.now()}.db`);
  const suffixes = (await readdir(settings.dataDir))
    .filter((name) => name.startsWith(STORE_FILE) && join(settings.dataDir, name) !== incoming)
    .map((name) => name.slice(STORE_FILE.length));
  // The main file goes last: a log without it would pass for damage.
  for (const suffix of suffixes.sort().reverse())
    await (need === 'setting-aside'
      ? rename(path + suffix, keptPath + suffix)
      : rm(path + suffix, { force: true }));
  if (need === 'setting-aside')
    logger.warn(`The store was not this cluster's. It is no longer used, and is kept as ${keptPath}*`);
  await rename(incoming, path);
  await withStore(settings, async (copy) => copy.run('UPDATE identity SET id = lower(hex(randomblob(6)))'));
}

function assess(database: Database, journal: JournalInfo): 'nothing' | 'replacing' | 'setting-aside' {
  const { clusterId, founder, partitions, firstSeq, lastSeq } = journal;
  const bookmark = readBookmark(database);
  if (bookmark?.clusterId === clusterId) return bookmark.position + 1 >= firstSeq ? 'nothing' : 'replacing';
  if (founder === database.id && lastSeq === 0) {
    const delivered = bookmark?.delivered ?? {};
    writeBookmark(database, {
      clusterId,
      position: 0,
      roster: emptyRoster(partitions),
      delivered,
    });
    return 'nothing';
  }
  return new WardStore(database).beds().length > 0 ? 'setting-aside' : 'replacing';
}

async function withStore<Result>(
  settings: Settings,
  work: (database: Database) => Promise<Result>,
): Promise<Result> {
  const database = new Database(settings);
  try {
    return await work(database);
  } finally {
    await database.onApplicationShutdown();
  }
}
