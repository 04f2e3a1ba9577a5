import type { Arrival } from './arrival';
import { AGREEMENT_MS, type Origin } from './stream-origin';

/** From `streamS` on, epoch time runs from `epochMs` at `msPerS`. */
interface Anchor {
  readonly streamS: number;
  readonly epochMs: number;
  readonly msPerS: number;
}

/** Reviews fall on whole multiples of this, so that streams which began at different frames steer alike. */
const REVIEW_EVERY_MS = 4000;
/** In a burst or a fast replay the delay changes by more between reviews, and arrival times mean nothing. */
const MAX_REAL_TIME_CHANGE_MS = 1000;
/** A larger lag is made up in one step. */
const MAX_SLEWED_LAG_MS = 1000;
/** An error is worked off over this much signal, by at most `MAX_SLEW_MS_PER_S`. */
const SLEW_S = 8;
const MAX_SLEW_MS_PER_S = 50;
const NEGLIGIBLE_MS = 2;
/** Half an hour at the least. Older times are extrapolated. */
const MAX_ANCHORS = 450;

/**
 * Maps stream time, which counts samples at the stated rate, to epoch time. It follows the device's clock
 * where that is sound and arrival times otherwise. It never runs backward and never changes the past.
 */
export class EpochClock {
  private readonly anchors: Anchor[];
  private readonly shiftMs: number;
  /** The first is at once, as a stream may take over from one that was working off an error. */
  private reviewAtMs = -Infinity;
  /** The least errors since the last review: a frame can be delayed, but not hastened. */
  private deviceErrorMs = Infinity;
  private arrivalErrorMs = Infinity;
  private earlierArrivalErrorMs = 0;

  constructor({ epochMs, shiftMs }: Origin) {
    this.anchors = [{ streamS: 0, epochMs, msPerS: 1000 }];
    this.shiftMs = shiftMs;
  }

  toEpochMs(streamS: number): number {
    return this.unshiftedMs(streamS) + this.shiftMs;
  }

  /** A gap was measured in true milliseconds, so no slew applies to it. */
  startGap(streamS: number): void {
    this.anchor({ streamS, epochMs: this.unshiftedMs(streamS), msPerS: 1000 });
  }

  /** Takes note of a frame that was placed at `startS`, and whose time of arrival is `setBackMs` too late. */
  observe({ frame, arrivalMs, durationMs }: Arrival, startS: number, setBackMs: number): void {
    const epochMs = this.unshiftedMs(startS);
    const deviceErrorMs = (frame.timeMs ?? Infinity) - epochMs;
    if (Math.abs(deviceErrorMs) <= AGREEMENT_MS)
      this.deviceErrorMs = Math.min(this.deviceErrorMs, deviceErrorMs);
    this.arrivalErrorMs = Math.min(this.arrivalErrorMs, arrivalMs - setBackMs - durationMs - epochMs);
    if (epochMs < this.reviewAtMs) return;

    const isRealTime = Math.abs(this.arrivalErrorMs - this.earlierArrivalErrorMs) <= MAX_REAL_TIME_CHANGE_MS;
    this.earlierArrivalErrorMs = this.arrivalErrorMs;
    if (this.deviceErrorMs < Infinity) this.correct(startS, this.deviceErrorMs);
    else this.correct(startS, isRealTime ? this.arrivalErrorMs : 0);
    this.reviewAtMs = (Math.round(this.unshiftedMs(startS) / REVIEW_EVERY_MS) + 1) * REVIEW_EVERY_MS;
    this.deviceErrorMs = this.arrivalErrorMs = Infinity;
  }

  private unshiftedMs(streamS: number): number {
    const { anchors } = this;
    let index = anchors.length - 1;
    while (index > 0 && anchors[index].streamS > streamS) index--;
    const anchor = anchors[index];
    const sinceS = streamS - anchor.streamS;
    return anchor.epochMs + sinceS * (sinceS < 0 ? 1000 : anchor.msPerS);
  }

  private correct(streamS: number, errorMs: number): void {
    const epochMs = this.unshiftedMs(streamS);
    if (errorMs > MAX_SLEWED_LAG_MS)
      return this.anchor({ streamS, epochMs: epochMs + errorMs, msPerS: 1000 });
    const slew = Math.max(-MAX_SLEW_MS_PER_S, Math.min(MAX_SLEW_MS_PER_S, errorMs / SLEW_S));
    this.anchor({ streamS, epochMs, msPerS: Math.abs(errorMs) <= NEGLIGIBLE_MS ? 1000 : 1000 + slew });
  }

  private anchor(anchor: Anchor): void {
    const isSameRate = anchor.msPerS === this.anchors[this.anchors.length - 1].msPerS;
    if (isSameRate && anchor.epochMs === this.unshiftedMs(anchor.streamS)) return;
    if (this.anchors.push(anchor) > MAX_ANCHORS) this.anchors.shift();
  }
}
