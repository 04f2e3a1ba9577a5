import { rateFor, toward } from '../numbers';
import type { Fit } from '../shapes/shape-matcher';
import { ANALYSIS_RATE_HZ } from '../ticks';

/** It lies this near after a beat, and is at least this high beside it. */
const REACH_SAMPLES = 0.4 * ANALYSIS_RATE_HZ;
const LEAST_HEIGHT = 0.6;
/** It belongs to the patient's beat once it has followed this many in a row. */
const HABIT_BEATS = 8;
/** A peak this many times as high is something new, such as a PVC on the T wave. */
const NEW_FROM = 1.6;
/** A peak that fits a known shape this well is a beat wherever it comes. */
const KNOWN_MATCH = 0.9;

/**
 * A tall second wave that comes with every beat, such as a peaked T wave. The model may take it for a beat now and
 * then; once it has, the wave has a shape and an interval in its favour, and the rate doubles.
 */
export class CompanionWave {
  private beatsInARow = 0;
  private usualHeight = 0;
  /** Since the last beat. */
  private height = 0;

  /** Whether a peak that comes `waitSamples` after the last beat is this wave again. */
  explains(waitSamples: number, height: number, fit: Fit | undefined): boolean {
    if (this.beatsInARow < HABIT_BEATS || waitSamples > REACH_SAMPLES) return false;
    const isKnownBeat = fit !== undefined && fit.shape.isEstablished && fit.match >= KNOWN_MATCH;
    return !isKnownBeat && height < NEW_FROM * this.usualHeight;
  }

  seeRejected(waitSamples: number, height: number): void {
    if (waitSamples <= REACH_SAMPLES) this.height = Math.max(this.height, height);
  }

  seeBeat(): void {
    if (this.height < LEAST_HEIGHT) this.beatsInARow = 0;
    else this.usualHeight = toward(this.usualHeight, this.height, rateFor(++this.beatsInARow, HABIT_BEATS));
    this.height = 0;
  }
}
