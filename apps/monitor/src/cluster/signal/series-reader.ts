import type { StoredMsg } from '@nats-io/jetstream';
import type { Row } from '../../store/signal-source';
import type { TimeRange } from '../../store/time-range';
import { unpackParcel } from './envelope';
import type { Get } from './get-message';

/** A search ends this near its goal, from where walking is as quick. */
const NEAR_MS = 15_000;
/** A long read has this many requests under way, each walking a span of the stream with some parcels in it. */
const LANES = 8;
const PARCELS_PER_LANE = 8;
const FIRST_SPAN = 8;

interface Found {
  readonly seq: number;
  readonly firstSeq: number;
  readonly rows: Row[];
  readonly startMs: number;
  readonly endMs: number;
}

/**
 * Reads one subject's parcels, which lie among those of the partition's other stays. A stream is indexed by sequence
 * number, and a device's times are not those of NATS, so a time is found by a search over sequence numbers.
 */
export class SeriesReader {
  constructor(
    private readonly get: Get,
    private readonly subject: string,
  ) {}

  async last(): Promise<Found | null> {
    return found(await this.get({ last_by_subj: this.subject }));
  }

  /** For parcels that are in the order of their positions. */
  async *rows(range: TimeRange): AsyncGenerator<Row> {
    const last = await this.last();
    if (!last || last.endMs < range.from) return;
    const isBackward = range.order === 'desc';
    const start = await this.seek(last, isBackward ? range.to : range.from, isBackward);
    for await (const { rows, startMs, endMs } of this.walk(start, isBackward ? last.firstSeq : last.seq)) {
      if (isBackward ? endMs < range.from : startMs >= range.to) return;
      yield* within(isBackward ? rows.toReversed() : rows, range);
    }
  }

  /** For parcels in any order. It reads them all. */
  async *sortedRows(range: TimeRange): AsyncGenerator<Row> {
    const last = await this.last();
    if (!last) return;
    const rows: Row[] = [];
    for await (const parcel of this.walk(last, last.firstSeq)) rows.push(...within(parcel.rows, range));
    const sign = range.order === 'desc' ? -1 : 1;
    yield* rows.sort((one, other) => sign * (one.position - other.position));
  }

  /** A parcel to begin with: none beyond it, as seen by the reader, is wanted. */
  private async seek(last: Found, goalMs: number, isBackward: boolean): Promise<Found> {
    if (isBackward ? last.startMs < goalMs + NEAR_MS : last.startMs < goalMs) return last;
    let low = (await this.next(last.firstSeq)) ?? last;
    let high = last;
    // Nothing of the series lies from here up to `high`.
    let ceiling = last.seq;
    const aimMs = goalMs + (isBackward ? NEAR_MS : -NEAR_MS) / 2;
    for (let step = 0; ceiling - low.seq > 1 && low.startMs < goalMs; step++) {
      if (isBackward ? high.startMs < goalMs + NEAR_MS : low.startMs > goalMs - NEAR_MS) break;
      // Signal mostly comes at an even pace, but halving is sure to end soon.
      const share = step % 3 === 2 ? 0.5 : (aimMs - low.startMs) / (high.startMs - low.startMs);
      const seq = Math.min(ceiling - 1, low.seq + Math.max(1, Math.round(share * (ceiling - low.seq))));
      const probe = (await this.next(seq)) ?? high;
      if (probe.startMs < goalMs) low = probe;
      else [high, ceiling] = [probe, seq];
    }
    return isBackward && low.startMs < goalMs ? high : low;
  }

  /** From a parcel to a sequence number, either way. The steps grow, so a reader that stops early costs little. */
  private async *walk(start: Found, endSeq: number): AsyncGenerator<Found> {
    yield start;
    const sign = Math.sign(endSeq - start.seq);
    let [reached, span, lanes] = [start.seq, FIRST_SPAN, 1];
    while (reached !== endSeq) {
      const reading: Promise<Found[]>[] = [];
      while (reading.length < lanes && reached !== endSeq) {
        const further = reached + sign * Math.min(span, Math.abs(endSeq - reached));
        reading.push(
          sign > 0
            ? this.between(reached + 1, further)
            : this.between(further, reached - 1).then((parcels) => parcels.reverse()),
        );
        reached = further;
      }
      const parcels = (await Promise.all(reading)).flat();
      yield* parcels;
      if (parcels.length < lanes * PARCELS_PER_LANE) span *= parcels.length === 0 ? 8 : 2;
      else lanes = Math.min(LANES, 2 * lanes);
    }
  }

  private async between(firstSeq: number, lastSeq: number): Promise<Found[]> {
    const parcels: Found[] = [];
    for (let seq = firstSeq; seq <= lastSeq;) {
      const parcel = await this.next(seq);
      if (!parcel || parcel.seq > lastSeq) break;
      parcels.push(parcel);
      seq = parcel.seq + 1;
    }
    return parcels;
  }

  private async next(seq: number): Promise<Found | null> {
    return found(await this.get({ seq, next_by_subj: this.subject }));
  }
}

function found(message: StoredMsg | null): Found | null {
  if (!message) return null;
  const { seq, data } = message;
  const { rows, firstSeq = seq } = unpackParcel(data);
  return { seq, firstSeq, rows, startMs: rows[0].position, endMs: rows[rows.length - 1].position };
}

function within(rows: Row[], { from, to }: TimeRange): Row[] {
  return rows.filter(({ position }) => position >= from && position < to);
}
