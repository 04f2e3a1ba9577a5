/* A window of the coarse signal as waves without drift, with their slopes and bends. */
import { COARSE_STRIDE, LANES, WAVE_WINDOW_POINTS as LENGTH } from '../src/kernels/layout';
import { HalfWaveSlot } from '../src/kernels/result-slots';
import { sumOfSizes } from './arrays';
import { add, all, first, fourAt, from, oneAt, setFour, setOne, setResult, sub, TINY, total } from './floats';
import { samplesOf } from './rings';

/** Drift is followed by a low-pass filter at about 1.3 Hz, run both ways. */
const DRIFT_GAIN: f64 = 0.12;
const PARTS = 6;

export function removeDrift(wave: usize, coarse: usize): void {
  let drift: f64 = 0;
  for (let index = 0; index < LENGTH; index++) {
    drift += DRIFT_GAIN * (oneAt(coarse, index) - drift);
    setOne(wave, index, f32(drift));
  }
  for (let index = LENGTH - 1; index >= 0; index--) {
    drift += DRIFT_GAIN * (oneAt(wave, index) - drift);
    setOne(wave, index, f32(oneAt(coarse, index) - drift));
  }
}

export function differentiate(steps: usize, values: usize): void {
  for (let index = 0; index < LENGTH; index += LANES) {
    setFour(steps, index, sub(fourAt(values, index), fourAt(values, index - 1)));
  }
  setOne(steps, 0, oneAt(steps, 1));
}

/** The share of the window in which two slopes in a row are together below `restingSlopes`. */
export function restingShare(slopes: usize, restingSlopes: f32): f64 {
  let resting = 0;
  for (let index = 1; index < LENGTH; index += LANES) {
    const sizes = add(f32x4.abs(fourAt(slopes, index - 1)), f32x4.abs(fourAt(slopes, index)));
    resting += popcnt(i32x4.bitmask(first(LENGTH - index, f32x4.lt(sizes, all(restingSlopes)))));
  }
  return f64(resting) / f64(LENGTH);
}

/** Muscle noise and steps show at the full rate only. */
export function fineBend(ring: usize, firstSample: i32): f64 {
  const samples = samplesOf(ring, firstSample - 2, LENGTH * COARSE_STRIDE + 1);
  let sum: f64 = 0;
  for (let at = 0; at < LENGTH * COARSE_STRIDE; at += COARSE_STRIDE) {
    sum += abs(f64(oneAt(samples, at)) - 2 * f64(oneAt(samples, at + 2)) + oneAt(samples, at + 4));
  }
  return sum / f64(LENGTH);
}

/** The activity in the calmest half second, as a share of that in the busiest. */
export function evenness(slopes: usize): f64 {
  let calmest: f64 = Infinity;
  let busiest = TINY;
  for (let start = 0; start < LENGTH; start += LENGTH / PARTS) {
    const activity = f64(sumOfSizes(from(slopes, start), LENGTH / PARTS));
    calmest = min(calmest, activity);
    busiest = max(busiest, activity);
  }
  return calmest / busiest;
}

/** What is left when the wave is added to itself half a period later: nothing, for a sine wave. */
export function leakage(wave: usize, halfPeriod: i32): f64 {
  if (halfPeriod < 0 || halfPeriod >= LENGTH) return 0;
  const count = LENGTH - halfPeriod;
  const later = from(wave, halfPeriod);
  let left = all(0);
  for (let index = 0; index < count; index += LANES) {
    left = add(left, first(count - index, f32x4.abs(add(fourAt(wave, index), fourAt(later, index)))));
  }
  return f64(total(left)) / (f64(sumOfSizes(wave, count) + sumOfSizes(later, count)) + TINY);
}

/** Half waves run from a swing beyond `threshold` to the next swing beyond it on the other side. */
export function measureHalfWaves(wave: usize, threshold: f64): void {
  let side: f64 = oneAt(wave, 0) > 0 ? 1 : -1;
  let count = 0;
  let start = 0;
  let longest = 0;
  let squares = 0;
  for (let index = 1; index <= LENGTH; index++) {
    if (index < LENGTH && side * oneAt(wave, index) > -threshold) continue;
    count++;
    longest = max(longest, index - start);
    squares += (index - start) * (index - start);
    side = -side;
    start = index;
  }
  setResult(HalfWaveSlot.Crossings, count - 1);
  setResult(HalfWaveSlot.Longest, longest);
  setResult(HalfWaveSlot.Scatter, (f64(squares) * count) / (f64(LENGTH) * LENGTH) - 1);
}
