/* Flutter waves repeat after about a fifth of a second, wherever the beats fall. They are looked for between those. */
import { Floats } from '../kernels/arena';
import { kernels } from '../kernels/kernels';
import { COARSE_STRIDE, FLOAT_BYTES } from '../kernels/layout';
import { clamp, TINY } from '../numbers';
import { COARSE_RATE_HZ } from '../signal/ring-reading';
import { ANALYSIS_RATE_HZ, type Lead } from '../ticks';
import type { PastBeat } from './recent-beats';

export interface Ripple {
  /** The autocorrelation at the best cycle less that at half of it, and the same at twice the cycle. */
  ripple: number;
  secondRipple: number;
  /** The autocorrelation at the best cycle alone, and the lower of it and the trough before it. */
  repeat: number;
  swing: number;
  /** Low for noise. */
  smoothness: number;
  cycleS: number;
  slopeMv: number;
  /** The mean slope over its RMS: high for waves that never rest. */
  fullness: number;
  openShare: number;
}

const POINTS = 8 * COARSE_RATE_HZ;
/** Cycles of 0.17 to 0.31 s. */
const [SHORTEST_LAG, LONGEST_LAG] = [11, 20];
const BEFORE_BEAT_S = 0.08;

// Filled and read in one go, so all patients share them. Past `POINTS` they stay 0.
const levels = new Floats(POINTS);
const slopes = new Floats(POINTS + 2 * LONGEST_LAG + 1);
const isOpen = new Floats(POINTS + 2 * LONGEST_LAG + 1);

/** Of the signal from the first beat to the last, less `afterS(rrS)` after each. */
export function measureRipple(
  lead: Lead,
  beats: readonly PastBeat[],
  afterS: (rrS: number) => number,
): Ripple {
  const firstSample = Math.round(beats[beats.length - 1].t * ANALYSIS_RATE_HZ) - POINTS * COARSE_STRIDE;
  const pointAt = (t: number): number =>
    clamp(Math.round((t * ANALYSIS_RATE_HZ - firstSample) / COARSE_STRIDE), 1, POINTS - 1);
  kernels.readCoarse(lead.ringAt, firstSample, levels.at, POINTS);
  slopes.values.fill(0);
  isOpen.values.fill(0);
  let [count, sizes] = [0, 0];
  for (let beat = 1; beat < beats.length; beat++) {
    const { t, rr } = beats[beat];
    if (rr === null) continue;
    const to = pointAt(t - BEFORE_BEAT_S);
    for (let point = pointAt(t - rr + afterS(rr)); point < to; point++, count++) {
      slopes.values[point] = levels.values[point + 1] - levels.values[point - 1];
      isOpen.values[point] = 1;
      sizes += Math.abs(slopes.values[point]);
    }
  }
  const power = kernels.dot(slopes.at, slopes.at, POINTS) / (count + 1) + TINY;
  const at = (lag: number): number => {
    const pairs = kernels.dot(isOpen.at, isOpen.at + lag * FLOAT_BYTES, POINTS);
    // Few pairs say little.
    return kernels.dot(slopes.at, slopes.at + lag * FLOAT_BYTES, POINTS) / (power * (pairs + LONGEST_LAG));
  };
  let [ripple, bestLag] = [-Infinity, SHORTEST_LAG];
  for (let lag = SHORTEST_LAG; lag <= LONGEST_LAG; lag++) {
    const contrast = at(lag) - at(lag >> 1);
    if (contrast > ripple) [ripple, bestLag] = [contrast, lag];
  }
  return {
    ripple,
    secondRipple: at(2 * bestLag) - at((3 * bestLag) >> 1),
    repeat: at(bestLag),
    swing: Math.min(at(bestLag), -at(bestLag >> 1)),
    smoothness: at(2),
    cycleS: bestLag / COARSE_RATE_HZ,
    slopeMv: Math.sqrt(power),
    fullness: sizes / (count + 1) / Math.sqrt(power),
    openShare: count / POINTS,
  };
}
