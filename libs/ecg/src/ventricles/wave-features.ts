import { Floats } from '../kernels/arena';
import { type Address, kernels, results } from '../kernels/kernels';
import { COARSE_STRIDE, WAVE_WINDOW_POINTS as LENGTH } from '../kernels/layout';
import { HalfWaveSlot, MomentSlot } from '../kernels/result-slots';
import type { FeatureRow } from '../model/feature-row';
import { TINY } from '../numbers';
import { ANALYSIS_RATE_HZ, type Ring } from '../ticks';
import { COARSE_RATE_HZ } from '../signal/ring-reading';

/*
 * Fibrillation and flutter are waves of 2.5 to 8 Hz that never rest. An organised rhythm is sharp complexes
 * with rests between them, and artefact is jerky and spread over many frequencies. No feature depends on gain
 * or polarity. `leakage` is the VF filter of Kuo and Dillman (1978).
 */

export const WAVE_WINDOW_SAMPLES = LENGTH * COARSE_STRIDE;
export const WAVE_WINDOW_S = WAVE_WINDOW_SAMPLES / ANALYSIS_RATE_HZ;

const RESTING_SLOPE_SHARE = 0.25;
const MAX_LAG = Math.round(0.6 * COARSE_RATE_HZ);
const CROSSING_SHARE = 0.3;

const COARSE = new Floats(LENGTH).at;
const WAVE = new Floats(LENGTH).at;
const SLOPE = new Floats(LENGTH).at;
const BEND = new Floats(LENGTH).at;

export interface Waves {
  rmsMv: number;
  perMinute: number;
  meanFrequencyHz: number;
  /** How well the window repeats itself, from 0 to 1, and after how long. */
  repetition: number;
  repeatsAfterS: number;
  /** Sample-to-sample jitter over the slope of the waves. */
  fineShare: number;
}

/** Describes the window that ends at `endSample`. */
export function describeWaves(ring: Ring, endSample: number, row: FeatureRow): Waves {
  kernels.readCoarse(ring.ringAt, endSample - WAVE_WINDOW_SAMPLES, COARSE, LENGTH);
  kernels.removeDrift(WAVE, COARSE);
  kernels.differentiate(SLOPE, WAVE);
  kernels.differentiate(BEND, SLOPE);
  const ofWave = momentsOf(WAVE);
  const ofSlope = momentsOf(SLOPE);
  const ofBend = momentsOf(BEND);
  const radiansPerSample = ofSlope.rms / ofWave.rms;
  const meanFrequencyHz = (radiansPerSample * COARSE_RATE_HZ) / (2 * Math.PI);
  const { trough, peak, peakLag } = autocorrelate();
  const fineShare = kernels.fineBend(ring.ringAt, endSample - WAVE_WINDOW_SAMPLES) / ofSlope.meanSize;
  row.startGroup('waves');
  row.put('waveFullness', ofWave.meanSize / ofWave.rms);
  row.put('slopeFullness', ofSlope.meanSize / ofSlope.rms);
  row.put('bendFullness', ofBend.meanSize / ofBend.rms);
  row.put('waveSkew', ofWave.skew);
  row.put('slopeSkew', ofSlope.skew);
  row.put('restingShare', kernels.restingShare(SLOPE, 2 * RESTING_SLOPE_SHARE * ofSlope.rms));
  row.put('meanFrequencyHz', meanFrequencyHz);
  row.put('bandwidth', ofBend.rms / ofSlope.rms / radiansPerSample);
  row.put('driftShare', ofWave.rms / momentsOf(COARSE).rms);
  row.put('fineShare', fineShare);
  row.put('evenness', kernels.evenness(SLOPE));
  row.put('leakage', kernels.leakage(WAVE, Math.round((Math.PI * ofWave.meanSize) / ofSlope.meanSize)));
  row.put('deepestTrough', trough);
  row.put('repetition', peak);
  row.put('repetitionHz', COARSE_RATE_HZ / peakLag);
  kernels.measureHalfWaves(WAVE, CROSSING_SHARE * ofWave.rms);
  const crossings = results[HalfWaveSlot.Crossings];
  row.put('crossingsHz', crossings / (2 * WAVE_WINDOW_S));
  row.put('longestHalfWaveS', results[HalfWaveSlot.Longest] / COARSE_RATE_HZ);
  row.put('halfWaveScatter', results[HalfWaveSlot.Scatter]);
  return {
    rmsMv: ofWave.rms,
    fineShare,
    meanFrequencyHz,
    repetition: peak,
    repeatsAfterS: peakLag / COARSE_RATE_HZ,
    perMinute: (60 * crossings) / (2 * WAVE_WINDOW_S),
  };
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
    if (trough < 0 && sum > peak) {
      peak = sum;
      peakLag = lag;
    }
  }
  return { trough: trough / energy, peak: peak / energy, peakLag };
}
