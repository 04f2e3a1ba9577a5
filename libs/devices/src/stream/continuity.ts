import { type Arrival, LastFrame, totalDurationMs } from './arrival';
import { ArrivalPace, isCatchingUp, RATE_TOLERANCE } from './arrival-pace';
import { DeviceClock } from './device-clock';
import { FrameCounter } from './frame-counter';

/**
 * - `next`: it follows the last frame without a gap
 * - `ahead`: it comes later, and something before it may be missing
 * - `stray`: it is from the past, from a device that restarted, or from another device
 */
export type Fit = 'next' | 'ahead' | 'stray';

/** Without a steady clock, a frame that is this late may follow a gap. */
const MAX_DELAY_MS = 500;
/** A counter that goes on is believed, unless this much time is missing: then sampling had paused. */
const MIN_PAUSE_MS = 1500;
/** The mark for a break whose length nobody knows. */
const UNKNOWN_GAP_MS = 50;
/** While frames come faster than real time, arrival times cannot confirm a gap. Up to this one is believed. */
const MAX_UNCONFIRMED_GAP_MS = 600_000;
/** A frame within this distance of its place is out of order; further off, its time is simply wrong. */
const MAX_DISPLACEMENT_MS = 10_000;

/**
 * Judges how a frame relates to the last one placed. There are three witnesses, and any of them may be
 * absent or wrong: the counter is asked first, then the device's clock, then the time of arrival.
 */
export class Continuity {
  private readonly pace = new ArrivalPace();
  /** A second device is sending, so a frame must prove that it is from the first. */
  contested = false;
  private readonly counter = new FrameCounter();
  private readonly clock = new DeviceClock();
  readonly last: LastFrame;
  private heardMs: number;
  /** The signal before the last frame that has no gap in it. */
  private unbrokenMs = 0;

  constructor(first: Arrival) {
    this.last = new LastFrame(first);
    this.heardMs = first.arrivalMs;
    this.counter.advance(first.frame.seq);
    this.clock.restart(first, 0);
  }

  /** When the device was last heard of. */
  get lastArrivalMs(): number {
    return this.heardMs;
  }

  fit(arrival: Arrival): Fit {
    const step = this.counter.stepTo(arrival.frame.seq);
    if (this.isForeign(arrival) || (step !== undefined && step < 1)) return 'stray';
    if (step !== undefined && step > 1) return 'ahead';

    const errorMs = this.clock.errorMs(arrival);
    if (errorMs !== undefined) {
      const toleranceMs = this.contested ? this.clock.precisionMs : this.clock.toleranceMs;
      if (errorMs > toleranceMs) return 'ahead';
      if (errorMs < -toleranceMs && (step === undefined || this.contested)) return 'stray';
      if (this.clock.isSteady) return 'next';
    }
    return arrival.arrivalMs - this.heardMs - this.last.durationMs > MAX_DELAY_MS ? 'ahead' : 'next';
  }

  /** True for another device's frame, and for a change of rate or leads that no counter vouches for. */
  isForeign({ frame }: Arrival): boolean {
    if (frame.device !== this.last.device) return true;
    return !this.last.hasFormatOf(frame) && (this.contested || this.counter.stepTo(frame.seq) !== 1);
  }

  /** True unless the clock puts the frame before its place. */
  clockAllows(arrival: Arrival): boolean {
    return (this.clock.errorMs(arrival) ?? 0) >= -this.clock.toleranceMs;
  }

  /** True for a frame that belongs shortly before the last one. By its time alone, it can only belong in a gap. */
  isLate(arrival: Arrival): boolean {
    const beforeLastMs = -this.distanceMs(arrival) - this.last.durationMs;
    const takenMs = this.isCounted(arrival) ? 0 : this.unbrokenMs;
    return (
      !this.isForeign(arrival) &&
      beforeLastMs > takenMs + this.last.durationMs / 2 &&
      beforeLastMs < MAX_DISPLACEMENT_MS
    );
  }

  /** How far after the last frame's end this one claims to start. */
  distanceMs(arrival: Arrival): number {
    const step = this.counter.stepTo(arrival.frame.seq);
    return step === undefined ? (this.clock.errorMs(arrival) ?? 0) : (step - 1) * this.last.durationMs;
  }

  /** True when these frames, as they came, fill the time since the last one: a delay or jitter, and no loss. */
  addUp(arrivals: readonly Arrival[]): boolean {
    const isInLine = (arrival: Arrival, index: number): boolean =>
      (this.counter.stepTo(arrival.frame.seq) ?? index + 1) === index + 1 && !this.isForeign(arrival);
    if (this.contested || !arrivals.every(isInLine)) return false;

    const newest = arrivals[arrivals.length - 1];
    const signalMs = totalDurationMs(arrivals);
    const isOnTime = this.unexplainedMs(arrivals) <= MAX_DELAY_MS / 2 + RATE_TOLERANCE * signalMs;
    const errorMs = this.clock.errorMs(newest);
    if (errorMs === undefined) return isOnTime;
    if (!this.clock.isSteady && !isOnTime) return false;

    const missingMs = errorMs - (signalMs - newest.durationMs);
    if (Math.abs(missingMs) > this.clock.toleranceMs) return false;
    const overtookNewest = (arrival: Arrival): boolean => {
      const leadMs = this.distanceMs(arrival) - errorMs;
      return leadMs > 0 && leadMs < MAX_DISPLACEMENT_MS;
    };
    return this.isCounted(newest) || !arrivals.some(overtookNewest);
  }

  /**
   * True when each of these frames is dated less than half a frame after the one before, from the last one on.
   * A second device cannot do that twice in a row: their times are those of sending, at a fast pace.
   */
  areCrowded(arrivals: readonly Arrival[]): boolean {
    // A coarse clock stands still for some frames, and then makes up for it.
    if (arrivals[arrivals.length - 1].frame.timeMs === this.last.timeMs) return false;
    return arrivals.every((arrival, index) => {
      const before = index === 0 ? this.last : new LastFrame(arrivals[index - 1]);
      const stepMs = (arrival.frame.timeMs ?? NaN) - before.timeMs;
      return (
        stepMs >= 0 && stepMs < before.durationMs / 2 && !this.isCounted(arrival) && !this.isForeign(arrival)
      );
    });
  }

  /**
   * True when these strays lead up to a frame that seems to be the next, and took their time in coming:
   * the device's clock was set back by a little, and has now reached the same time again.
   */
  leadUpTo(strays: readonly Arrival[], next: Arrival): boolean {
    const chain = [...strays, next];
    const isLink = (stray: Arrival, index: number): boolean => {
      const endMs = (stray.frame.timeMs ?? NaN) + stray.durationMs;
      const isJoined = Math.abs((chain[index + 1].frame.timeMs ?? NaN) - endMs) <= this.clock.precisionMs;
      return isJoined && !this.isCounted(stray) && !this.isForeign(stray);
    };
    return !this.contested && strays.every(isLink) && this.unexplainedMs(chain) > -next.durationMs / 2;
  }

  /** The gap before a frame whose forerunner never came. `waiting` holds it and the frames that came since. */
  gapBeforeMs(arrival: Arrival, waiting: readonly Arrival[]): number {
    return (
      this.gapByClockMs(arrival) ?? this.gapByCounterMs(arrival) ?? this.gapByArrivalMs(arrival, waiting)
    );
  }

  /** Takes the frame as the next. */
  follow(arrival: Arrival): void {
    this.clock.advance(arrival);
    this.unbrokenMs += this.last.durationMs;
    this.moveTo(arrival, 0);
  }

  /** Takes the frame although it did not fit. */
  jumpTo(arrival: Arrival, gapMs: number): void {
    this.clock.restart(arrival, gapMs);
    this.unbrokenMs = 0;
    this.moveTo(arrival, gapMs);
  }

  private moveTo(arrival: Arrival, gapMs: number): void {
    this.counter.advance(arrival.frame.seq);
    this.pace.record(gapMs + arrival.durationMs, Math.max(0, arrival.arrivalMs - this.heardMs));
    this.heardMs = Math.max(this.heardMs, arrival.arrivalMs);
    this.last.become(arrival);
  }

  private gapByClockMs(arrival: Arrival): number | undefined {
    const errorMs = this.clock.errorMs(arrival);
    if (errorMs === undefined || !this.clock.isSteady) return undefined;
    const { precisionMs, toleranceMs } = this.clock;
    // A precise clock overrules the counter: it tells a mere renumbering, and a gap of less than a frame.
    const overrules =
      this.isCounted(arrival) && this.isSameDevice(arrival) && precisionMs < this.last.durationMs / 2;
    if (overrules && Math.abs(errorMs) <= precisionMs) return 0;
    const isGap = errorMs > (overrules ? precisionMs : toleranceMs);
    return isGap && this.isBelievable(errorMs, arrival) ? errorMs : undefined;
  }

  private gapByCounterMs(arrival: Arrival): number | undefined {
    const hasSkipped = (this.counter.stepTo(arrival.frame.seq) ?? 1) > 1;
    const gapMs = this.distanceMs(arrival);
    return hasSkipped && this.isBelievable(gapMs, arrival) ? gapMs : undefined;
  }

  private gapByArrivalMs(arrival: Arrival, waiting: readonly Arrival[]): number {
    const isCounted = this.counter.stepTo(arrival.frame.seq) === 1;
    const unexplainedMs = this.unexplainedMs(waiting);
    if (unexplainedMs <= (isCounted ? MIN_PAUSE_MS : MAX_DELAY_MS / 2)) {
      return this.isSameDevice(arrival) && this.isInOrder(arrival) ? 0 : UNKNOWN_GAP_MS;
    }
    if (!isCatchingUp(waiting)) return unexplainedMs;
    // The burst may yet make up for all of it. Too short a gap is put right later, and too long a one is not.
    return isCounted ? 0 : UNKNOWN_GAP_MS;
  }

  private isCounted({ frame }: Arrival): boolean {
    return this.counter.stepTo(frame.seq) !== undefined;
  }

  private isSameDevice({ frame }: Arrival): boolean {
    return frame.device === this.last.device && !this.contested;
  }

  /** The counter went on or stuck; without one, the clock neither went back nor skipped anything. */
  private isInOrder(arrival: Arrival): boolean {
    const step = this.counter.stepTo(arrival.frame.seq);
    if (step !== undefined) return step === 0 || step === 1;
    const errorMs = this.clock.errorMs(arrival) ?? 0;
    return errorMs <= this.clock.toleranceMs && errorMs >= -this.last.durationMs - this.clock.toleranceMs;
  }

  /** A live device cannot have lost more time than has passed. */
  private isBelievable(gapMs: number, arrival: Arrival): boolean {
    const passedMs = this.pace.owedMs + arrival.arrivalMs - this.heardMs;
    if (gapMs <= (1 + RATE_TOLERANCE) * passedMs + MAX_DELAY_MS) return true;
    return this.pace.isFast && gapMs <= MAX_UNCONFIRMED_GAP_MS;
  }

  /** The wall time since the last frame that these frames have no signal for. */
  private unexplainedMs(arrivals: readonly Arrival[]): number {
    return arrivals[arrivals.length - 1].arrivalMs - this.heardMs - totalDurationMs(arrivals);
  }
}
