import {
  AGREEMENT_MS,
  type Arrival,
  claimedMs,
  type SignalHistory,
  startAfterMs,
  usualStartMs,
} from '@wardbeat/devices';
import type { WaveformRun } from '../store/segments/waveform-codec';
import type { SignalQuery } from './messages';
import { StoredSignal } from './stored-signal';

/** Stored times are whole milliseconds, and a time between two of them is interpolated. */
const ROUNDING_MS = 2;
/** A stream that repeats the history is given this much of it at a time. */
const READ_AHEAD_MS = 60_000;
/** The clocks of a cluster differ, and its last owner stored a little more than its checkpoint says. */
const CLUSTER_SLACK_MS = 2000;
/** Two analyses date the same samples only nearly alike. A takeover joins them over this last stretch. */
const SPLICED_MS = 1000;

export type Placement =
  /** The frame belongs to the running stream. */
  | { type: 'go-on' }
  /** It begins a new one, with its first sample at this time. */
  | { type: 'start'; startMs: number }
  /** It has to wait until `answer` was called. */
  | { type: 'ask'; query: SignalQuery };

const GO_ON: Placement = { type: 'go-on' };

/**
 * Decides where a bed's streams lie in time, so that one moment never has two signals. A frame may claim a time
 * within the history only if the store has its very samples there. Any other is new, and follows the history.
 */
export class StreamPlacer {
  /** The running stream began within the history, and is checked against it up to this time. */
  private checkedUntilMs = -Infinity;
  private asked?: SignalQuery;
  private byTime?: { fromMs: number; toMs: number; signal: StoredSignal };
  private sinceArrival?: StoredSignal;

  /** Frames that arrived before `replayUntilMs` were analysed before, by a partition's last owner. */
  constructor(
    private history?: SignalHistory,
    private readonly replayUntilMs = -Infinity,
  ) {}

  /** False for nearly every stream, whose frames then need no `follow`. */
  get isChecking(): boolean {
    return this.checkedUntilMs > -Infinity;
  }

  get isAsking(): boolean {
    return this.asked !== undefined;
  }

  get historyEndMs(): number {
    return this.history?.endMs ?? -Infinity;
  }

  isReplayed(arrivalMs: number): boolean {
    return arrivalMs <= this.replayUntilMs;
  }

  /** Takes note of how far a stream came. */
  extendHistory(reached: SignalHistory): void {
    if (reached.endMs >= this.historyEndMs) this.history = reached;
  }

  answer(runs: readonly WaveformRun[]): void {
    const { asked } = this;
    this.asked = undefined;
    if (!asked) return;
    if ('storedSinceMs' in asked) this.sinceArrival = new StoredSignal(runs);
    else this.byTime = { ...asked, signal: new StoredSignal(runs) };
  }

  /** For a frame that finds no stream running. */
  begin(first: Arrival): Placement {
    const { history } = this;
    if (!history) return this.start(claimedMs(first));
    const mayBeReplayed = first.arrivalMs <= this.replayUntilMs + CLUSTER_SLACK_MS;
    const usualMs = usualStartMs(first, history);
    if (!mayBeReplayed && usualMs > history.endMs - ROUNDING_MS) return this.start(usualMs);

    const ownMs = claimedMs(first);
    const stored = this.storedAround(first, ownMs);
    if (!stored) return this.askAround(first, ownMs, 0);
    let foundMs = stored.findNear(first.frame, ownMs);
    // The last owner may have gone by its own clock, and not by the device's.
    if (foundMs === undefined && mayBeReplayed) {
      if (!this.sinceArrival) return this.ask({ storedSinceMs: first.arrivalMs - CLUSTER_SLACK_MS });
      foundMs = this.sinceArrival.findAnywhere(first.frame);
    }
    if (foundMs === undefined && !this.isReplayed(first.arrivalMs))
      return this.start(usualMs > history.endMs - ROUNDING_MS ? usualMs : startAfterMs(first, history));

    const startMs = foundMs === undefined || Math.abs(foundMs - ownMs) <= ROUNDING_MS ? ownMs : foundMs;
    return this.start(startMs, history.endMs - (mayBeReplayed ? SPLICED_MS : ROUNDING_MS));
  }

  /** For a frame of a stream that is being checked, and whose newest sample is at `reachedMs`. */
  follow(arrival: Arrival, reachedMs: number): Placement {
    const { history, checkedUntilMs } = this;
    if (!history || this.isReplayed(arrival.arrivalMs) || arrival.durationMs === 0) return GO_ON;
    if (reachedMs >= checkedUntilMs) {
      this.checkUntil(-Infinity);
      return GO_ON;
    }
    // A stream goes by its samples, and so takes no step back with its device's clock.
    const ownMs = claimedMs(arrival);
    const atMs = Math.max(ownMs, reachedMs);
    // Nor can it be trusted to leap with that clock out of the history.
    if (atMs >= checkedUntilMs)
      return reachedMs > checkedUntilMs - AGREEMENT_MS ? GO_ON : this.begin(arrival);

    const stored = this.storedAround(arrival, atMs);
    if (!stored) return this.askAround(arrival, atMs, READ_AHEAD_MS);
    const { frame } = arrival;
    const isKnown = (stored.findNear(frame, atMs) ?? stored.findNear(frame, ownMs)) !== undefined;
    return isKnown || stored.hasRoomFor(frame, atMs) ? GO_ON : this.start(startAfterMs(arrival, history));
  }

  private start(startMs: number, checkedUntilMs = -Infinity): Placement {
    this.checkUntil(checkedUntilMs);
    return { type: 'start', startMs };
  }

  private checkUntil(untilMs: number): void {
    this.checkedUntilMs = untilMs;
    this.byTime = this.sinceArrival = undefined;
  }

  private storedAround({ durationMs }: Arrival, atMs: number): StoredSignal | undefined {
    const { fromMs = NaN, toMs = NaN, signal } = this.byTime ?? {};
    return fromMs <= atMs - AGREEMENT_MS && toMs >= atMs + durationMs + AGREEMENT_MS ? signal : undefined;
  }

  private askAround({ durationMs }: Arrival, atMs: number, aheadMs: number): Placement {
    const toMs = Math.ceil(atMs + durationMs + AGREEMENT_MS) + aheadMs;
    return this.ask({ fromMs: Math.floor(atMs - AGREEMENT_MS), toMs });
  }

  private ask(query: SignalQuery): Placement {
    this.asked = query;
    return { type: 'ask', query };
  }
}
