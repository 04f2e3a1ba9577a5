import type { Arrival } from './arrival';

const MIN_TOLERANCE_MS = 20;
const ROUNDING_MS = 2;
/** The tolerance is this many times the largest recent error. */
const JITTER_MARGIN = 1.5;
const JITTER_MEMORY_MS = 20_000;
/** A clock with more jitter than this says nothing about gaps that arrival times would not say better. */
const MAX_STEADY_JITTER_MS = 300;
/** The share of each error that is taken over, which follows a true rate that is off the stated one. */
const TRACKING_GAIN = 0.2;
/** After this many wrong times in a row, the clock has been set. */
const MAX_OUTLIERS = 4;

/** Predicts the `t` of a device's next frame, and learns how far off it usually is. */
export class DeviceClock {
  /** NaN without timestamps. */
  private expectedMs = NaN;
  private frameMs = 0;
  private jitterMs = 0;
  private outliers = 0;

  /** Half a frame tells a lost frame from an exact clock; a jittery clock needs more. */
  get toleranceMs(): number {
    return Math.max(MIN_TOLERANCE_MS, this.frameMs / 2, JITTER_MARGIN * this.jitterMs);
  }

  /** How close to the prediction this very clock stays, which tells it from another device's. */
  get precisionMs(): number {
    return ROUNDING_MS + JITTER_MARGIN * this.jitterMs;
  }

  get isSteady(): boolean {
    return this.jitterMs <= Math.max(MAX_STEADY_JITTER_MS, this.frameMs / 4);
  }

  /** How much later than predicted a frame starts. Undefined without timestamps. */
  errorMs({ frame }: Arrival): number | undefined {
    return frame.timeMs === undefined || Number.isNaN(this.expectedMs)
      ? undefined
      : frame.timeMs - this.expectedMs;
  }

  /** Moves on by a frame that directly follows the last one, whatever its time says. */
  advance(arrival: Arrival): void {
    const errorMs = this.errorMs(arrival);
    if (errorMs === undefined) return this.set(arrival);
    const isOutlier = Math.abs(errorMs) > this.toleranceMs;
    this.outliers = isOutlier ? this.outliers + 1 : 0;
    if (this.outliers >= MAX_OUTLIERS) return this.restart(arrival, 0);
    this.learnJitter(errorMs, arrival.durationMs);
    this.expectedMs += arrival.durationMs + (isOutlier ? 0 : TRACKING_GAIN * errorMs);
    this.frameMs = arrival.durationMs;
  }

  /** Starts anew from this frame, after a gap of `gapMs`. What the gap does not explain may be jitter. */
  restart(arrival: Arrival, gapMs: number): void {
    const errorMs = this.errorMs(arrival);
    if (errorMs !== undefined) this.learnJitter(errorMs - gapMs, arrival.durationMs);
    this.set(arrival);
  }

  private set({ frame, durationMs }: Arrival): void {
    this.expectedMs = (frame.timeMs ?? NaN) + durationMs;
    this.frameMs = durationMs;
    this.outliers = 0;
  }

  /** One wild time widens the tolerance only a little; many widen it quickly. */
  private learnJitter(errorMs: number, durationMs: number): void {
    const fadedMs = (this.jitterMs * JITTER_MEMORY_MS) / (JITTER_MEMORY_MS + durationMs);
    this.jitterMs = Math.max(fadedMs, Math.min(Math.abs(errorMs), this.toleranceMs));
  }
}
