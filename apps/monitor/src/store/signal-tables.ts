import { type BeatShape, bedKey } from '@wardbeat/protocol';
import { unpackEvents } from './segments/event-codec';
import { type LiveSnapshot, methodOf, type Segment, type Stay, stayKey } from './segments/segment';
import {
  type EventLog,
  type EventRow,
  type Memory,
  MINUTE_MS,
  type Row,
  type Series,
  type SignalSource,
} from './signal-source';
import type { SqliteFile } from './sqlite-file';
import { direction, type TimeRange } from './time-range';

/** Many readers want only the newest row. */
const FIRST_READ_ROWS = 4;
const ROWS_PER_READ = 100;

interface Query {
  /** Takes the stay, and the first and the last position. */
  select: string;
  orderBy: string[];
  values?: string[];
}

/** The signal in one SQLite file, by stay and time. */
export class SignalTables implements SignalSource, EventLog {
  /** The latest minute of each bed that has its row in `minutes`, vitals included. */
  private readonly listedMinutes = new Map<string, string>();

  constructor(readonly file: SqliteFile) {}

  write(segment: Segment, at: number): void {
    const { endMs, waveform, events, beatCount } = segment;
    const stay = stayKey(segment);
    const minute = Math.floor(endMs / MINUTE_MS);
    this.listMinute(segment, minute, at);
    if (waveform) {
      const sql = 'INSERT OR IGNORE INTO waveform_segments VALUES (NULL, ?, ?, ?, ?, ?)';
      this.file.run(sql, minute, stay, endMs, at, waveform);
    }
    if (events) {
      const sql = 'INSERT OR IGNORE INTO event_segments VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)';
      this.file.run(sql, minute, stay, endMs, at, beatCount, events, bedKey(segment));
    }
    for (const finding of segment.findings ?? []) {
      const sql = 'INSERT OR REPLACE INTO findings VALUES (?, ?, ?, ?, ?, ?)';
      this.file.run(sql, stay, finding.type, methodOf(finding), finding.t, at, JSON.stringify(finding));
    }
  }

  /**
   * The row is replaced, not updated, so that retention finds the oldest first. Without a snapshot it is empty,
   * and so outdates one in another file.
   */
  remember(stay: Stay, snapshot: LiveSnapshot | null, shapes: BeatShape[], at: number): void {
    const { takenAt, bytes } = snapshot ?? { takenAt: at, bytes: '' };
    const sql = 'INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?, ?)';
    this.file.run(sql, stayKey(stay), at, takenAt, JSON.stringify(shapes), bytes);
  }

  deleteMemory(stay: Stay): void {
    this.file.run('DELETE FROM snapshots WHERE stay = ?', stayKey(stay));
  }

  /** To be called when a transaction with writes in it was rolled back. */
  forgetWrites(): void {
    this.listedMinutes.clear();
  }

  memory(stay: Stay): Memory | undefined {
    const sql =
      'SELECT stored_at AS storedAt, taken_at AS takenAt, shapes, data FROM snapshots WHERE stay = ?';
    type Stored = { storedAt: number; takenAt: number; shapes: string; data: ArrayBuffer | '' };
    const [row] = this.file.all<Stored>(sql, stayKey(stay));
    if (!row) return undefined;
    const { storedAt, takenAt, shapes, data } = row;
    const snapshot = data === '' ? undefined : { takenAt, bytes: new Uint8Array(data) };
    return { storedAt, snapshot, shapes: JSON.parse(shapes) as BeatShape[] };
  }

  /** Reads a few rows at a time, because a statement left half read would block checkpoints. */
  *rows(stay: Stay, series: Series, range: TimeRange): Generator<Row> {
    const { select, orderBy, values = [] } = queryOf(series);
    const order = orderBy.map((column) => `${column} ${direction(range)}`).join(', ');
    let [first, last] = [Math.ceil(range.from), Math.ceil(range.to) - 1];
    for (let limit = FIRST_READ_ROWS; ; limit = ROWS_PER_READ) {
      const sql = `${select} ORDER BY ${order} LIMIT ${limit}`;
      type Stored = Omit<Row, 'data'> & { data: string | ArrayBuffer };
      const rows = this.file.all<Stored>(sql, stayKey(stay), first, last, ...values);
      for (const { position, storedAt, data } of rows)
        yield { position, storedAt, data: typeof data === 'string' ? data : new Uint8Array(data) };
      if (rows.length < limit) return;
      const { position } = rows[rows.length - 1];
      if (range.order === 'desc') last = position - 1;
      else first = position + 1;
    }
  }

  eventsAfter(id: number, limit: number): EventRow[] {
    const sql = `SELECT id, coalesce(bed, stay) AS address, data FROM event_segments
                 WHERE id > ? ORDER BY id LIMIT ?`;
    return this.file.all<{ id: number; address: string; data: string }>(sql, id, limit).map((row) => {
      const [ward, bed] = row.address.split('/');
      return { id: row.id, ward, bed, events: row.data };
    });
  }

  lastEventId(): number {
    const sql = "SELECT seq FROM sqlite_sequence WHERE name = 'event_segments'";
    return this.file.all<{ seq: number }>(sql)[0]?.seq ?? 0;
  }

  private listMinute(segment: Segment, minute: number, at: number): void {
    const listing = `${stayKey(segment)}/${minute}`;
    if (this.listedMinutes.get(bedKey(segment)) === listing) return;
    const vitals = vitalsOfMinute(segment);
    const sql = `INSERT INTO minutes VALUES (?, ?, ?, ?)
                 ON CONFLICT DO UPDATE SET vitals = coalesce(vitals, excluded.vitals)`;
    this.file.run(sql, stayKey(segment), minute, at, vitals ?? null);
    if (vitals) this.listedMinutes.set(bedKey(segment), listing);
  }
}

/** Vitals lag behind the samples, so a minute's first segment may hold those of the minute before. */
export function vitalsOfMinute({ vitals, endMs }: Segment): string | undefined {
  const [{ t = -Infinity } = {}] = unpackEvents(vitals ?? '[]');
  return t >= endMs - (endMs % MINUTE_MS) ? vitals : undefined;
}

function queryOf(series: Series): Query {
  if (series === 'waveform' || series === 'events') {
    const table = series === 'waveform' ? 'waveform_segments' : 'event_segments';
    const select = `SELECT end_ms AS position, ${table}.stored_at AS storedAt, data
                    FROM minutes CROSS JOIN ${table} USING (minute, stay)
                    WHERE minutes.stay = ?1 AND minutes.minute BETWEEN ?2 / ${MINUTE_MS} - 1 AND ?3 / ${MINUTE_MS}
                    AND end_ms BETWEEN ?2 AND ?3`;
    return { select, orderBy: ['minutes.minute', 'end_ms'] };
  }
  if (series === 'minutes') {
    const select = `SELECT minute * ${MINUTE_MS} AS position, stored_at AS storedAt, vitals AS data FROM minutes
                    WHERE stay = ?1 AND minute BETWEEN ?2 / ${MINUTE_MS}.0 AND ?3 / ${MINUTE_MS}.0
                    AND vitals IS NOT NULL`;
    return { select, orderBy: ['minute'] };
  }
  const [type, method = ''] = series.split('_');
  const select = `SELECT t AS position, stored_at AS storedAt, record AS data FROM findings
                  WHERE stay = ?1 AND t BETWEEN ?2 AND ?3 AND type = ?4 AND method = ?5`;
  return { select, orderBy: ['t'], values: [type, method] };
}
