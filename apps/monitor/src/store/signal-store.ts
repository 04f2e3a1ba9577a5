import { Injectable } from '@nestjs/common';
import { type BeatEvent, bedKey, type Live, type MethodId, type VitalsEvent } from '@wardbeat/protocol';
import { Database } from './database';
import { byStart, withoutOverlap, withoutRepeats } from './resent-signal';
import { type StoredEvent, unpackEvents } from './segments/event-codec';
import {
  cropRun,
  type Finding,
  liveEvents,
  methodOf,
  type Segment,
  type Stay,
  stayKey,
} from './segments/segment';
import { startOfWaveform, unpackWaveform, type WaveformRun } from './segments/waveform-codec';
import { direction, type TimeRange } from './time-range';

export interface FindingFilter {
  type: Finding['type'];
  method?: MethodId;
  /** Continue after the finding with this time and method. */
  after?: [number, string];
  limit: number;
}

export const MINUTE_MS = 60_000;

/** A segment ends at most this long after anything in it, findings aside. */
const LOOKAHEAD_MS = 30_000;
const ROWS_PER_READ = 100;

/** Waveform and events by stay and time. Readers are lazy: take what you need and stop. */
@Injectable()
export class SignalStore {
  /** The latest minute of each bed that has its row in `minutes`, vitals included. */
  private readonly listedMinutes = new Map<string, string>();

  constructor(private readonly database: Database) {}

  write(segment: Segment, at: number): void {
    const { endMs, waveform, events, beatCount } = segment;
    const stay = stayKey(segment);
    const minute = Math.floor(endMs / MINUTE_MS);
    this.listMinute(segment, minute, at);
    if (waveform) {
      const sql = 'INSERT OR IGNORE INTO waveform_segments VALUES (NULL, ?, ?, ?, ?, ?)';
      this.database.run(sql, minute, stay, endMs, at, waveform);
    }
    if (events) {
      const sql = 'INSERT OR IGNORE INTO event_segments VALUES (NULL, ?, ?, ?, ?, ?, ?)';
      this.database.run(sql, minute, stay, endMs, at, beatCount, events);
    }
    for (const finding of segment.findings ?? []) {
      const sql = 'INSERT OR REPLACE INTO findings VALUES (?, ?, ?, ?, ?, ?)';
      this.database.run(sql, stay, finding.type, methodOf(finding), finding.t, at, JSON.stringify(finding));
    }
  }

  /** To be called when a transaction with writes in it was rolled back. */
  forgetWrites(): void {
    this.listedMinutes.clear();
  }

  /** The events of every bed in the order stored, for outputs that keep a cursor. An id is never used twice. */
  eventsAfter(id: number, segmentLimit: number): { id: number; events: Live<StoredEvent>[] }[] {
    const sql = 'SELECT id, stay, data FROM event_segments WHERE id > ? ORDER BY id LIMIT ?';
    return this.database.all<{ id: number; stay: string; data: string }>(sql, id, segmentLimit).map((row) => {
      const [ward, bed] = row.stay.split('/');
      return { id: row.id, events: liveEvents({ ward, bed, events: row.data }) };
    });
  }

  lastEventId(): number {
    const sql = "SELECT seq FROM sqlite_sequence WHERE name = 'event_segments'";
    return this.database.all<{ seq: number }>(sql)[0]?.seq ?? 0;
  }

  /** The very last minutes may hold only events. */
  lastSampleAt(stay: Stay): number | null {
    const sql = `SELECT max(end_ms) AS t FROM waveform_segments
                 WHERE stay = ?1 AND minute IN (SELECT minute FROM minutes WHERE stay = ?1 ORDER BY minute DESC LIMIT 3)`;
    return this.database.all<{ t: number | null }>(sql, stayKey(stay))[0].t;
  }

  /** Where the earliest waveform ends that was stored since a time of the monitor's clock. */
  firstEndStoredSince(stay: Stay, sinceMs: number): number | null {
    const minuteThen =
      'SELECT minute FROM minutes WHERE stay = ?1 AND stored_at < ?2 ORDER BY minute DESC LIMIT 1';
    const sql = `SELECT min(end_ms) AS t FROM minutes CROSS JOIN waveform_segments USING (minute, stay)
                 WHERE minutes.stay = ?1 AND minutes.minute >= coalesce((${minuteThen}), 0)
                 AND waveform_segments.stored_at >= ?2`;
    return this.database.all<{ t: number | null }>(sql, stayKey(stay), sinceMs)[0].t;
  }

  /** The samples within the range. */
  *waveform(stay: Stay, range: TimeRange): Generator<WaveformRun> {
    for (const run of this.wholeRuns(stay, range)) {
      const cropped = cropRun(run, range.from, range.to);
      if (cropped) yield cropped;
    }
  }

  /** The runs that reach into the range, and perhaps a few around it. */
  wholeRuns(stay: Stay, range: TimeRange): Generator<WaveformRun> {
    return withoutOverlap(this.storedRuns(stay, range), range);
  }

  /** The beats of the default analysis. */
  beats(stay: Stay, range: TimeRange): Generator<BeatEvent> {
    return withoutRepeats(this.storedEvents(stay, range, isDefaultBeat, 'beats > 0'), range);
  }

  vitalsBySecond(stay: Stay, range: TimeRange): Generator<VitalsEvent> {
    return withoutRepeats(
      this.storedEvents(stay, range, (event) => event.type === 'vitals'),
      range,
    );
  }

  *vitalsByMinute(stay: Stay, range: TimeRange): Generator<VitalsEvent> {
    const sql = `SELECT minute AS position, vitals AS data FROM minutes
                 WHERE stay = ?1 AND minute BETWEEN ?2 AND ?3 AND vitals IS NOT NULL`;
    const minutes = { ...range, from: Math.floor(range.from / MINUTE_MS), to: range.to / MINUTE_MS + 1 };
    for (const data of this.scan<string>(sql, ['minute'], stay, minutes)) {
      yield* eventsWithin(data, range) as VitalsEvent[];
    }
  }

  findings(stay: Stay, range: TimeRange, { type, method, after, limit }: FindingFilter): Finding[] {
    const descending = range.order === 'desc';
    const [t, afterMethod] = after ?? [descending ? range.to + 1 : range.from - 1, ''];
    const [from, to] = descending
      ? [range.from, Math.min(range.to, t + 1)]
      : [Math.max(range.from, t), range.to];
    const sql = `SELECT record FROM findings
                 WHERE stay = ?1 AND type = ?2 AND t >= ?3 AND t < ?4 AND (?5 IS NULL OR method = ?5)
                 AND (t != ?6 OR method ${descending ? '<' : '>'} ?7)
                 ORDER BY t ${direction(range)}, method ${direction(range)} LIMIT ?8`;
    return this.database.records(sql, stayKey(stay), type, from, to, method ?? null, t, afterMethod, limit);
  }

  private listMinute(segment: Segment, minute: number, at: number): void {
    const listing = `${segment.stay}/${minute}`;
    if (this.listedMinutes.get(bedKey(segment)) === listing) return;
    // Vitals lag behind the samples, so a minute's first segment may hold those of the minute before.
    const [{ t = -Infinity } = {}] = unpackEvents(segment.vitals ?? '[]');
    const vitals = t >= minute * MINUTE_MS ? segment.vitals : undefined;
    const sql = `INSERT INTO minutes VALUES (?, ?, ?, ?)
                 ON CONFLICT DO UPDATE SET vitals = coalesce(vitals, excluded.vitals)`;
    this.database.run(sql, stayKey(segment), minute, at, vitals ?? null);
    if (vitals) this.listedMinutes.set(bedKey(segment), listing);
  }

  private *storedRuns(stay: Stay, range: TimeRange): Generator<WaveformRun> {
    const segments = this.segments<ArrayBuffer>('waveform_segments', stay, range);
    for (const data of inReadingOrder(segments, startOfWaveform, range)) {
      yield* inOrder(unpackWaveform(new Uint8Array(data)), range);
    }
  }

  private *storedEvents<Event extends StoredEvent>(
    stay: Stay,
    range: TimeRange,
    isWanted: (event: StoredEvent) => event is Event,
    condition?: string,
  ): Generator<Event> {
    function* wantedOf(segments: Iterable<string>): Generator<Event[]> {
      for (const data of segments) {
        const events = eventsWithin(data, range).filter(isWanted);
        if (events.length > 0) yield events;
      }
    }
    const segments = wantedOf(this.segments<string>('event_segments', stay, range, condition));
    for (const events of inReadingOrder(segments, ([{ t }]) => t, range)) yield* events;
  }

  private segments<Data>(table: string, stay: Stay, range: TimeRange, condition = 'TRUE'): Generator<Data> {
    const sql = `SELECT end_ms AS position, data FROM minutes CROSS JOIN ${table} USING (minute, stay)
                 WHERE minutes.stay = ?1 AND minutes.minute BETWEEN ?2 / ${MINUTE_MS} - 1 AND ?3 / ${MINUTE_MS}
                 AND end_ms BETWEEN ?2 AND ?3 AND ${condition}`;
    return this.scan(sql, ['minutes.minute', 'end_ms'], stay, { ...range, to: range.to + LOOKAHEAD_MS });
  }

  /** Reads a few rows at a time, because a statement left half read would block checkpoints. */
  private *scan<Data>(select: string, orderBy: string[], stay: Stay, range: TimeRange): Generator<Data> {
    const order = orderBy.map((column) => `${column} ${direction(range)}`).join(', ');
    const sql = `${select} ORDER BY ${order} LIMIT ${ROWS_PER_READ}`;
    let { from, to } = range;
    for (;;) {
      const rows = this.database.all<{ position: number; data: Data }>(sql, stayKey(stay), from, to);
      for (const row of rows) yield row.data;
      if (rows.length < ROWS_PER_READ) return;
      const { position } = rows[rows.length - 1];
      if (range.order === 'desc') to = position - 1;
      else from = position + 1;
    }
  }
}

/** The store orders segments by their ends, which suits only a reader that goes backward. */
function inReadingOrder<Item>(
  segments: Iterable<Item>,
  startOf: (segment: Item) => number,
  { order }: TimeRange,
): Iterable<Item> {
  return order === 'desc' ? segments : byStart(segments, startOf, LOOKAHEAD_MS);
}

function isDefaultBeat(event: StoredEvent): event is BeatEvent {
  return event.type === 'beat' && !event.method;
}

function inOrder<Item>(items: Item[], { order }: TimeRange): Item[] {
  return order === 'desc' ? items.reverse() : items;
}

function eventsWithin(packed: string, range: TimeRange): StoredEvent[] {
  return inOrder(unpackEvents(packed), range).filter(({ t }) => t >= range.from && t < range.to);
}
