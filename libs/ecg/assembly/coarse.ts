/* A lead's signal at a quarter of its rate, as the rhythm stage reads it. */
import { COARSE_STRIDE, LANES } from '../src/kernels/layout';
import { highestOf, indexOf, lowestOf, measureMoments } from './arrays';
import { add, all, evens, fourAt, from, gap, mul, pairSums, setFour } from './floats';
import { samplesOf } from './rings';

const MAX_POINTS = 128;
const POINTS = memory.data(4 * MAX_POINTS, 16);

/** Fills `coarse` with the mean of every four samples. `count` is a multiple of 4. */
export function readCoarse(ring: usize, firstSample: i32, coarse: usize, count: i32): void {
  const samples = samplesOf(ring, firstSample, count * COARSE_STRIDE);
  for (let index = 0; index < count; index += LANES) {
    const group = from(samples, index * COARSE_STRIDE);
    const early = pairSums(fourAt(group, 0), fourAt(group, 4));
    const late = pairSums(fourAt(group, 8), fourAt(group, 12));
    setFour(coarse, index, mul(all(0.25), pairSums(early, late)));
  }
}

/** The range of `count` coarse samples, smoothed so that a pacing spike without capture has little height. */
export function smoothRange(ring: usize, firstSample: i32, count: i32): f32 {
  readCoarse(ring, firstSample, POINTS, count);
  for (let index = 0; index < count; index += LANES) {
    setFour(POINTS, index, mul(all(0.5), add(fourAt(POINTS, index), fourAt(POINTS, index + 1))));
  }
  return highestOf(POINTS, count - 1) - lowestOf(POINTS, count - 1);
}

/** Measures the moments of `count` steps from every fourth sample to the next, and returns the steepest one. */
export function measureCoarseSteps(ring: usize, firstSample: i32, count: i32): i32 {
  const samples = samplesOf(ring, firstSample, count * COARSE_STRIDE + 1);
  for (let index = 0; index < count; index += LANES) {
    const group = from(samples, index * COARSE_STRIDE);
    setFour(POINTS, index, gap(everyFourth(from(group, COARSE_STRIDE)), everyFourth(group)));
  }
  measureMoments(POINTS, count);
  return indexOf(POINTS, count, highestOf(POINTS, count));
}

function everyFourth(samples: usize): v128 {
  return evens(evens(fourAt(samples, 0), fourAt(samples, 4)), evens(fourAt(samples, 8), fourAt(samples, 12)));
}

/** How many of `count` samples come before the first that turns by more than `bendMv`. */
export function samplesBeforeBend(ring: usize, firstSample: i32, count: i32, bendMv: f32): i32 {
  const samples = samplesOf(ring, firstSample - 1, count + 2);
  for (let index = 0; index < count; index += LANES) {
    const middle = fourAt(samples, index + 1);
    const bends = gap(add(middle, middle), add(fourAt(samples, index), fourAt(samples, index + 2)));
    const found = i32x4.bitmask(f32x4.gt(bends, all(bendMv)));
    if (found) return min(count, index + ctz(found));
  }
  return count;
}
