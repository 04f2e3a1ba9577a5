import Sqlite from 'libsql';
import { unpackEvents } from '../../store/segments/event-codec';
import { eventFields, type Segment, type Stay, stayKey } from '../../store/segments/segment';
import { SIGNAL_FORMAT } from '../../store/migrations';
import type { Row } from '../../store/signal-source';
import { SignalTables } from '../../store/signal-tables';
import { SqliteFile } from '../../store/sqlite-file';
import { createStore } from '../../store/store-file';
import type { Nats } from '../nats/nats';
import { unpackParcel } from './envelope';
import { getterOf } from './get-message';
import { type Kind, stayOfSubject, streamOf, subjectsOf } from './signal-streams';
import { unpackMemory } from './stay-writer';
import { wholeStrips } from './stream-strips';

const MESSAGES_PER_COMMIT = 100;
const NO_EVENTS = { events: null, beatCount: 0 };

/** Writes as a signal file what a partition's streams held at a moment of the monitor's clock. */
export async function copyStreams(
  nats: Nats,
  partition: number,
  untilMs: number,
  path: string,
): Promise<void> {
  createStore(path, SIGNAL_FORMAT);
  const tables = new SignalTables(new SqliteFile(path, SIGNAL_FORMAT.migrations));
  const copy = async (kind: Kind, write: (stay: Stay, message: Uint8Array) => void): Promise<void> => {
    for await (const messages of batchesOf(nats, kind, partition))
      tables.file.transaction(() =>
        messages.forEach(({ subject, data }) => write(stayOfSubject(subject), data)),
      );
  };
  const copyRows = (kind: Kind, fieldsOf: (row: Row) => Omit<Segment, keyof Stay | 'endMs'>): Promise<void> =>
    copy(kind, (stay, message) => {
      const { ward, bed, rows } = unpackParcel(message);
      const place = { ...stay, ward, bed, origin: stayKey(stay) };
      for (const row of rows)
        if (row.storedAt <= untilMs)
          tables.write({ ...place, endMs: row.position, ...fieldsOf(row) }, row.storedAt);
    });
  try {
    // These go first, as a later one takes their place within a minute.
    await copy('snapshots', (stay, message) => {
      const { snapshot = null, shapes, storedAt } = unpackMemory(message);
      tables.remember(stay, snapshot, shapes, storedAt);
    });
    // The trends follow from the events.
    await copyRows('events', ({ data }) => ({
      waveform: null,
      ...eventFields(unpackEvents(data as string)),
    }));
    await copyRows('waveform', ({ data }) => ({ waveform: data as Uint8Array, ...NO_EVENTS }));
  } finally {
    await tables.file.close();
  }
}

/** Gives the backup at `path` the strips of the alarms in it. */
export async function copyStrips(nats: Nats, partitions: number, path: string): Promise<void> {
  async function* rows(): AsyncGenerator<Row> {
    for (let partition = 0; partition < partitions; partition++) {
      for await (const messages of batchesOf(nats, 'strips', partition))
        yield* messages.flatMap(({ data }) => unpackParcel(data).rows);
    }
  }
  const backup = new Sqlite(path);
  try {
    const insert = backup.prepare(
      'INSERT OR IGNORE INTO strips SELECT id, ?2, ?3, ?4 FROM alarms WHERE id = ?1',
    );
    backup.exec('PRAGMA synchronous = OFF');
    for await (const { id, storedAt, waveform, beats } of wholeStrips(rows()))
      insert.run([id, storedAt, waveform, beats]);
  } finally {
    backup.close();
  }
}

/** Up to where the stream ends when this begins. */
async function* batchesOf(
  nats: Nats,
  kind: Kind,
  partition: number,
): AsyncGenerator<{ subject: string; data: Uint8Array }[]> {
  const stream = streamOf(kind, partition);
  const get = getterOf(nats, stream);
  const { last_seq: lastSeq } = (await nats.manager.streams.info(stream)).state;
  for (let seq = 1; seq <= lastSeq;) {
    // It leaps over what retention or a newer snapshot has removed.
    const first = await get({ seq, next_by_subj: subjectsOf(kind, partition) });
    if (!first) return;
    const length = Math.max(0, Math.min(MESSAGES_PER_COMMIT - 1, lastSeq - first.seq));
    const rest = await Promise.all(Array.from({ length }, (_, index) => get({ seq: first.seq + 1 + index })));
    yield [first, ...rest.filter((message) => message !== null)];
    seq = first.seq + 1 + length;
  }
}
