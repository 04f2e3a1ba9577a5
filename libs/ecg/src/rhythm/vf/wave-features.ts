import { Floats } from '../../kernels/arena';
import { type Address, kernels, results } from '../../kernels/kernels';
import { COARSE_STRIDE } from '../../kernels/layout';
import { MomentSlot } from '../../kernels/result-slots';
import type { FeatureRow } from '../../model/feature-row';
import { TINY } from '../../numbers';
import { ANALYSIS_RATE_HZ, HISTORY_MASK, type Ring } from '../../ticks';
import { COARSE_RATE_HZ } from '../ring-reading';

/*
 * Fibrillation and flutter are waves of 2.5 to 8 Hz that never rest. An organised rhythm is sharp complexes
 * with rests between them, and artefact is jerky and spread over many frequencies. No feature depends on gain
 * or polarity. `leakage` is the VF filter of Kuo and Dillman (1978).
 */

export const WAVE_WINDOW_S = 3;
export const WAVE_WINDOW_SAMPLES = WAVE_WINDOW_S * ANALYSIS_RATE_HZ;

const LENGTH = WAVE_WINDOW_SAMPLES / COARSE_STRIDE;
/** Drift is followed by a low-pass filter at about 1.3 Hz, run both ways. */
const DRIFT_GAIN = 0.12;
const RESTING_SLOPE_SHARE = 0.25;
const PARTS = 6;
const MAX_LAG = Math.round(0.6 * COARSE_RATE_HZ);
const CROSSING_SHARE = 0.3;

const { at: COARSE, values: coarse } = new Floats(LENGTH);
const { at: WAVE, values: wave } = new Floats(LENGTH);
const { at: SLOPE, values: slope } = new Floats(LENGTH);
const { at: BEND, values: bend } = new Floats(LENGTH);

export interface Waves {
  rmsMv: number;
  perMinute: number;
  /** Sample-to-sample jitter over the slope of the waves. */
  fineShare: number;
}

/** Describes the window that ends at `endSample`. */
export function describeWaves(ring: Ring, endSample: number, row: FeatureRow): Waves {
  kernels.readCoarse(ring.ringAt, endSample - WAVE_WINDOW_SAMPLES, COARSE, LENGTH);
  removeDrift();
  differentiate(wave, slope);
  differentiate(slope, bend);
  const ofWave = momentsOf(WAVE);
  const ofSlope = momentsOf(SLOPE);
  const ofBend = momentsOf(BEND);
  const radiansPerSample = ofSlope.rms / ofWave.rms;
  const { trough, peak, peakLag } = autocorrelate();
  const fineShare = fineBendMv(ring.filteredMv, endSample) / ofSlope.meanSize;
  const halfWaves = measureHalfWaves(CROSSING_SHARE * ofWave.rms);
  row.startGroup('waves');
  row.put('waveFullness', ofWave.meanSize / ofWave.rms);
  row.put('slopeFullness', ofSlope.meanSize / ofSlope.rms);
  row.put('bendFullness', ofBend.meanSize / ofBend.rms);
  row.put('waveSkew', ofWave.skew);
  row.put('slopeSkew', ofSlope.skew);
  row.put('restingShare', restingShare(RESTING_SLOPE_SHARE * ofSlope.rms));
  row.put('meanFrequencyHz', (radiansPerSample * COARSE_RATE_HZ) / (2 * Math.PI));
  row.put('bandwidth', ofBend.rms / ofSlope.rms / radiansPerSample);
  row.put('driftShare', ofWave.rms / momentsOf(COARSE).rms);
  row.put('fineShare', fineShare);
  row.put('evenness', evenness());
  row.put('leakage', leakage(Math.round((Math.PI * ofWave.meanSize) / ofSlope.meanSize)));
  row.put('deepestTrough', trough);
  row.put('repetition', peak);
  row.put('repetitionHz', COARSE_RATE_HZ / peakLag);
  row.put('crossingsHz', halfWaves.count / (2 * WAVE_WINDOW_S));
  row.put('longestHalfWaveS', halfWaves.longest / COARSE_RATE_HZ);
  row.put('halfWaveScatter', halfWaves.scatter);
  return { rmsMv: ofWave.rms, fineShare, perMinute: (60 * halfWaves.count) / (2 * WAVE_WINDOW_S) };
}

function removeDrift(): void {
  let drift = 0;
  for (let i = 0; i < LENGTH; i++) wave[i] = drift += DRIFT_GAIN * (coarse[i] - drift);
  for (let i = LENGTH - 1; i >= 0; i--) wave[i] = coarse[i] - (drift += DRIFT_GAIN * (wave[i] - drift));
}

function differentiate(values: Float32Array, steps: Float32Array): void {
  for (let i = 1; i < LENGTH; i++) steps[i] = values[i] - values[i - 1];
  steps[0] = steps[1];
}

function momentsOf(values: Address): { meanSize: number; rms: number; skew: number } {
  kernels.measureMoments(values, LENGTH);
  const sizes = results[MomentSlot.Sizes] + TINY;
  const squares = results[MomentSlot.Squares] + TINY;
  return {
    meanSize: sizes / LENGTH,
    rms: Math.sqrt(squares / LENGTH),
    skew: Math.abs(results[MomentSlot.SignedSquares]) / squares,
  };
}

function restingShare(belowSlope: number): number {
  let resting = 0;
  for (let i = 1; i < LENGTH; i++)
    resting += Number(Math.abs(slope[i - 1]) + Math.abs(slope[i]) < 2 * belowSlope);
  return resting / LENGTH;
}

/** Muscle noise and steps show at the full rate only. */
function fineBendMv(ring: Float32Array, endSample: number): number {
  let sum = 0;
  for (let n = endSample - WAVE_WINDOW_SAMPLES; n < endSample; n += COARSE_STRIDE) {
    sum += Math.abs(ring[(n - 2) & HISTORY_MASK] - 2 * ring[n & HISTORY_MASK] + ring[(n + 2) & HISTORY_MASK]);
  }
  return sum / LENGTH;
}

/** The activity in the calmest half second, as a share of that in the busiest. */
function evenness(): number {
  let calmest = Infinity;
  let busiest = TINY;
  for (let from = 0; from < LENGTH; from += LENGTH / PARTS) {
    let activity = 0;
    for (let i = from; i < from + LENGTH / PARTS; i++) activity += Math.abs(slope[i]);
    calmest = Math.min(calmest, activity);
    busiest = Math.max(busiest, activity);
  }
  return calmest / busiest;
}

/** What is left when the wave is added to itself half a period later: nothing, for a sine wave. */
function leakage(halfPeriod: number): number {
  let left = 0;
  let whole = TINY;
  for (let i = halfPeriod; i < LENGTH; i++) {
    left += Math.abs(wave[i] + wave[i - halfPeriod]);
    whole += Math.abs(wave[i]) + Math.abs(wave[i - halfPeriod]);
  }
  return left / whole;
}

/** The deepest trough of the autocorrelation, and its highest peak after first going negative. */
function autocorrelate(): { trough: number; peak: number; peakLag: number } {
  let energy = TINY;
  let trough = 0;
  let peak = 0;
  let peakLag = MAX_LAG;
  for (let lag = 0; lag <= MAX_LAG; lag++) {
    // Every other sample is enough for waves this slow.
    const sum = kernels.sparseAutocorrelation(WAVE, LENGTH, lag);
    if (lag === 0) energy += sum;
    trough = Math.min(trough, sum);
    if (trough < 0 && sum > peak) [peak, peakLag] = [sum, lag];
  }
  return { trough: trough / energy, peak: peak / energy, peakLag };
}

/** Half waves run from a swing beyond `thresholdMv` to the next swing beyond it on the other side. */
function measureHalfWaves(thresholdMv: number): { count: number; longest: number; scatter: number } {
  let side = wave[0] > 0 ? 1 : -1;
  let count = 0;
  let start = 0;
  let longest = 0;
  let squares = 0;
  for (let i = 1; i <= LENGTH; i++) {
    if (i < LENGTH && side * wave[i] > -thresholdMv) continue;
    count++;
    longest = Math.max(longest, i - start);
    squares += (i - start) ** 2;
    side = -side;
    start = i;
  }
  return { count: count - 1, longest, scatter: (squares * count) / LENGTH ** 2 - 1 };
}
