/* What any place that holds signal offers: a SQLite file, or a cluster's streams. */
import type { BeatShape, MethodId } from '@wardbeat/protocol';
import type { Finding, LiveSnapshot, Segment, Stay } from './segments/segment';
import type { TimeRange } from './time-range';

export const MINUTE_MS = 60_000;

/**
 * A stay's signal is a few series of rows, each ordered by a position in epoch milliseconds.
 *
 * - `waveform` and `events`: that part of each segment, packed, at the segment's end.
 * - `minutes`: one packed vitals event of each minute, at its start.
 * - The others: the findings of one type and method as JSON, each at its own time.
 */
export type Series = 'waveform' | 'events' | 'minutes' | 'rhythm' | `${'beat' | 'window'}_${MethodId}`;

export interface Row {
  readonly position: number;
  /** By the monitor's clock. */
  readonly storedAt: number;
  readonly data: Uint8Array | string;
}

/** The latest that was learned of a stay's patient. Without a snapshot, it was forgotten at `storedAt`. */
export interface Memory {
  readonly storedAt: number;
  readonly snapshot?: LiveSnapshot;
  /** As they were shown when the snapshot was stored. */
  readonly shapes: BeatShape[];
}

export interface SignalSource {
  /** The rows whose positions lie in the range. They are read as they are taken. */
  rows(stay: Stay, series: Series, range: TimeRange): Iterable<Row> | AsyncIterable<Row>;
  memory(stay: Stay): Memory | undefined | Promise<Memory | undefined>;
}

export type EventRow = Pick<Segment, 'ward' | 'bed' | 'events'> & { readonly id: number };

/** The events of all its beds in the order stored, for outputs that keep a cursor. An id is never used twice. */
export interface EventLog {
  /** Those of at most `limit` ids. None only when there are no more. */
  eventsAfter(id: number, limit: number): EventRow[] | Promise<EventRow[]>;
  lastEventId(): number;
}

export function seriesOf(type: Finding['type'], method: string): Series {
  return (type === 'rhythm' ? type : `${type}_${method}`) as Series;
}

/** Of two findings at one position the later counts. Of other rows the first does: a repeat may be shorter. */
export function isRevised(series: Series): boolean {
  return series !== 'waveform' && series !== 'events' && series !== 'minutes';
}
