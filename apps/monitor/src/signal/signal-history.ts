import { Injectable } from '@nestjs/common';
import {
  type BeatEvent,
  type BeatShape,
  METHOD_IDS,
  type MethodId,
  type VitalsEvent,
} from '@wardbeat/protocol';
import { type StoredEvent, unpackEvents } from '../store/segments/event-codec';
import { cropRun, type Finding, methodOf, type Stay } from '../store/segments/segment';
import { startOfWaveform, unpackWaveform, type WaveformRun } from '../store/segments/waveform-codec';
import { SignalFiles } from '../store/signal-files';
import {
  type Memory,
  MINUTE_MS,
  type Row,
  type Series,
  seriesOf,
  type SignalSource,
} from '../store/signal-source';
import { NEWEST_FIRST, type TimeRange } from '../store/time-range';
import { BedRegistry } from '../ward/beds/bed-registry';
import { allOf, firstOf, mergeRows } from './merge-rows';
import { byStart, withoutOverlap, withoutRepeats } from './resent-signal';
import { SignalHome } from './signal-home';

export interface FindingFilter {
  type: Finding['type'];
  method?: MethodId;
  /** Continue after the finding with this time and method. */
  after?: [number, string];
  limit: number;
}

/** A segment ends at most this long after anything in it, findings aside. */
const LOOKAHEAD_MS = 30_000;

/** A stay's waveform, events and snapshot, from wherever they lie. Readers are lazy: take what you need and stop. */
@Injectable()
export class SignalHistory {
  private readonly sources: SignalSource[];

  constructor(
    files: SignalFiles,
    private readonly home: SignalHome,
    private readonly beds: BedRegistry,
  ) {
    this.sources = [...files.all.map(({ tables }) => tables), ...home.sources];
  }

  async lastSampleAt(stay: Stay): Promise<number | null> {
    return (await firstOf(this.rows(stay, 'waveform', NEWEST_FIRST)))?.position ?? null;
  }

  /** Where the earliest waveform ends of that which was stored last, since a time of the monitor's clock. */
  async firstEndStoredSince(stay: Stay, sinceMs: number): Promise<number | null> {
    let endMs: number | null = null;
    for await (const { position, storedAt } of this.rows(stay, 'waveform', NEWEST_FIRST)) {
      if (storedAt < sinceMs) break;
      endMs = position;
    }
    return endMs;
  }

  /** The samples within the range. */
  waveform(stay: Stay, range: TimeRange): AsyncGenerator<WaveformRun> {
    return samplesWithin(this.packedWaveform(stay, range), range);
  }

  /** The runs that reach into the range, and perhaps a few around it. */
  wholeRuns(stay: Stay, range: TimeRange): AsyncGenerator<WaveformRun> {
    return runsOf(this.packedWaveform(stay, range), range);
  }

  /** The stored pieces that reach into the range, in the order that `samplesWithin` takes. */
  async *packedWaveform(stay: Stay, range: TimeRange): AsyncGenerator<Uint8Array> {
    const startOf = ({ data }: Row): number => startOfWaveform(data as Uint8Array);
    for await (const row of inReadingOrder(this.segments(stay, 'waveform', range), startOf, range))
      if (startOf(row) < range.to) yield row.data as Uint8Array;
  }

  /** The beats of the default analysis. */
  beats(stay: Stay, range: TimeRange): AsyncGenerator<BeatEvent> {
    return withoutRepeats(this.storedEvents(stay, range, isDefaultBeat), range);
  }

  vitalsBySecond(stay: Stay, range: TimeRange): AsyncGenerator<VitalsEvent> {
    return withoutRepeats(
      this.storedEvents(stay, range, (event) => event.type === 'vitals'),
      range,
    );
  }

  async *vitalsByMinute(stay: Stay, range: TimeRange): AsyncGenerator<VitalsEvent> {
    for await (const { data } of this.rows(stay, 'minutes', { ...range, from: range.from - MINUTE_MS }))
      yield* eventsWithin(data as string, range) as VitalsEvent[];
  }

  /** In the order of their times, and then of their methods. */
  async findings(stay: Stay, range: TimeRange, filter: FindingFilter): Promise<Finding[]> {
    const { type, method, after, limit } = filter;
    const sign = range.order === 'desc' ? -1 : 1;
    const compare = ([t, name]: [number, string], [otherT, otherName]: [number, string]): number =>
      sign * (t - otherT || name.localeCompare(otherName));
    const keyOf = (finding: Finding): [number, string] => [finding.t, methodOf(finding)];
    const rest = { ...range };
    if (after && sign > 0) rest.from = Math.max(range.from, after[0]);
    if (after && sign < 0) rest.to = Math.min(range.to, after[0] + 1);

    const methods = type === 'rhythm' ? [''] : method ? [method] : METHOD_IDS;
    const rows = await Promise.all(
      methods.map((each) => allOf(this.rows(stay, seriesOf(type, each), rest), limit + Number(!!after))),
    );
    return rows
      .flat()
      .map(({ data }) => JSON.parse(data as string) as Finding)
      .filter((finding) => !after || compare(keyOf(finding), after) > 0)
      .sort((one, other) => compare(keyOf(one), keyOf(other)))
      .slice(0, limit);
  }

  /** Nothing from before a relearn, also if no partition's owner heard of it. */
  async memory(stay: Stay): Promise<Memory | undefined> {
    const stored = await Promise.all(this.sources.map((source) => source.memory(stay)));
    const [latest] = stored.flatMap((each) => each ?? []).sort((one, other) => other.storedAt - one.storedAt);
    return latest?.storedAt >= (this.beds.find(stay)?.record.relearnedAt ?? 0) ? latest : undefined;
  }

  async shapes(stay: Stay): Promise<BeatShape[]> {
    return (await this.home.latestShapes(stay)) ?? (await this.memory(stay))?.shapes ?? [];
  }

  private rows(stay: Stay, series: Series, range: TimeRange): AsyncGenerator<Row> {
    return mergeRows(
      this.sources.map((source) => source.rows(stay, series, range)),
      series,
      range,
    );
  }

  private segments(stay: Stay, series: Series, range: TimeRange): AsyncGenerator<Row> {
    return this.rows(stay, series, { ...range, to: range.to + LOOKAHEAD_MS });
  }

  private async *storedEvents<Event extends StoredEvent>(
    stay: Stay,
    range: TimeRange,
    isWanted: (event: StoredEvent) => event is Event,
  ): AsyncGenerator<Event> {
    async function* wantedOf(rows: AsyncIterable<Row>): AsyncGenerator<Event[]> {
      for await (const { data } of rows) {
        const events = eventsWithin(data as string, range).filter(isWanted);
        if (events.length > 0) yield events;
      }
    }
    const segments = wantedOf(this.segments(stay, 'events', range));
    for await (const events of inReadingOrder(segments, ([{ t }]) => t, range)) yield* events;
  }
}

type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export async function* samplesWithin(pieces: Pieces, range: TimeRange): AsyncGenerator<WaveformRun> {
  for await (const run of runsOf(pieces, range)) {
    const cropped = cropRun(run, range.from, range.to);
    if (cropped) yield cropped;
  }
}

function runsOf(pieces: Pieces, range: TimeRange): AsyncGenerator<WaveformRun> {
  async function* unpacked(): AsyncGenerator<WaveformRun> {
    for await (const piece of pieces) yield* inOrder(unpackWaveform(piece), range);
  }
  return withoutOverlap(unpacked(), range);
}

/** Segments are ordered by their ends, which suits only a reader that goes backward. */
function inReadingOrder<Item>(
  segments: AsyncIterable<Item>,
  startOf: (segment: Item) => number,
  { order }: TimeRange,
): AsyncIterable<Item> {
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
