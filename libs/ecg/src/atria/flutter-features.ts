/* Flutter waves repeat after about a fifth of a second, wherever the beats fall. They are looked for between those. */
import { Floats } from '../kernels/arena';
import { kernels, results } from '../kernels/kernels';
import { COARSE_STRIDE, RIPPLE_POINTS } from '../kernels/layout';
import { RippleSlot } from '../kernels/result-slots';
import type { FeatureRow } from '../model/feature-row';
import { clamp, TINY } from '../numbers';
import { COARSE_RATE_HZ, sampleAt } from '../signal/ring-reading';
import { ANALYSIS_RATE_HZ, type Lead } from '../ticks';
import { MAX_RECENT_BEATS, type PastBeat } from './recent-beats';

/** Cycles of 0.17 to 0.31 s. */
const [SHORTEST_LAG, LONGEST_LAG] = [11, 20];
const BEFORE_BEAT_S = 0.08;

/** The waves in the stretches that start `afterS(rrS)` after each beat, on the lead where they are strongest. */
class Ripple {
  /** The autocorrelation at the best cycle less that at half of it, and the same at twice the cycle. */
  private ripple = NaN;
  private secondRipple = NaN;
  /** The autocorrelation at the best cycle alone, and the lower of it and the trough before it. */
  private repeat = NaN;
  private swing = NaN;
  /** Low for noise. */
  private smoothness = NaN;
  private cycleS = NaN;
  private slopeMv = NaN;
  /** The mean slope over its RMS: high for waves that never rest. */
  private fullness = NaN;
  private openShare = NaN;
  private readonly bounds = new Floats(2 * MAX_RECENT_BEATS);
  private stretches = 0;

  constructor(private readonly afterS: (rrS: number) => number) {}

  start(beats: readonly PastBeat[], firstSample: number): void {
    const { values } = this.bounds;
    this.ripple = -Infinity;
    this.stretches = 0;
    for (let beat = 1; beat < beats.length; beat++) {
      const { t, rr } = beats[beat];
      if (rr === null) continue;
      values[2 * this.stretches] = pointAt(t - rr + this.afterS(rr), firstSample);
      values[2 * this.stretches++ + 1] = pointAt(t - BEFORE_BEAT_S, firstSample);
    }
  }

  /** Of the lead that was loaded last. */
  measure(): void {
    kernels.openRipple(this.bounds.at, this.stretches);
    const sizes = results[RippleSlot.Sizes];
    const energy = kernels.correlateRipple(0);
    const count = results[RippleSlot.Pairs];
    const power = energy / (count + 1) + TINY;
    for (let lag = SHORTEST_LAG >> 1; lag <= LONGEST_LAG; lag++) correlations[lag] = correlation(lag, power);
    let lag = SHORTEST_LAG;
    for (let other = lag + 1; other <= LONGEST_LAG; other++)
      if (contrastAt(other) > contrastAt(lag)) lag = other;
    if (contrastAt(lag) <= this.ripple) return;
    this.ripple = contrastAt(lag);
    this.secondRipple = correlation(2 * lag, power) - correlation((3 * lag) >> 1, power);
    this.repeat = correlations[lag];
    this.swing = Math.min(correlations[lag], -correlations[lag >> 1]);
    this.smoothness = correlation(2, power);
    this.cycleS = lag / COARSE_RATE_HZ;
    this.slopeMv = Math.sqrt(power);
    this.fullness = sizes / (count + 1) / this.slopeMv;
    this.openShare = count / RIPPLE_POINTS;
  }

  describe(group: string, row: FeatureRow): void {
    row.startGroup(group);
    row.put('ripple', this.ripple);
    row.put('secondRipple', this.secondRipple);
    row.put('repeat', this.repeat);
    row.put('swing', this.swing);
    row.put('smoothness', this.smoothness);
    row.put('cycleS', this.cycleS);
    row.put('slopeMv', this.slopeMv);
    row.put('fullness', this.fullness);
    row.put('openShare', this.openShare);
  }
}

// Filled and read in one go, so all patients share them.
const correlations = new Float64Array(LONGEST_LAG + 1);
const afterQrs = new Ripple(() => 0.12);
const afterTWave = new Ripple((rrS) => 0.4 * Math.sqrt(rrS));

/** Of the signal between the beats, with the T waves and without them. */
export function describeRipples(leads: readonly Lead[], beats: readonly PastBeat[], row: FeatureRow): void {
  const firstSample = sampleAt(beats[beats.length - 1].t) - RIPPLE_POINTS * COARSE_STRIDE;
  afterQrs.start(beats, firstSample);
  afterTWave.start(beats, firstSample);
  for (const { ringAt } of leads) {
    kernels.loadRipple(ringAt, firstSample);
    afterQrs.measure();
    afterTWave.measure();
  }
  afterQrs.describe('between', row);
  afterTWave.describe('atRest', row);
}

function pointAt(t: number, firstSample: number): number {
  return clamp(Math.round((t * ANALYSIS_RATE_HZ - firstSample) / COARSE_STRIDE), 1, RIPPLE_POINTS - 1);
}

function correlation(lag: number, power: number): number {
  const products = kernels.correlateRipple(lag);
  // Few pairs say little.
  return products / (power * (results[RippleSlot.Pairs] + LONGEST_LAG));
}

function contrastAt(lag: number): number {
  return correlations[lag] - correlations[lag >> 1];
}
