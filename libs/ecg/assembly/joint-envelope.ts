/* The sum of two leads' envelopes, each times its scale, and the peaks in it. */
import { CELL_SAMPLES, LANES, LeadPart, PEAK_REACH_CELLS, SEARCHED_CELLS } from '../src/kernels/layout';
import { SurveySlot } from '../src/kernels/result-slots';
import { highestOf, indexOf, lowestOf } from './arrays';
import { FARTHEST_SAMPLES, heightAt, OWN_SAMPLES, SIDE_CELLS } from './envelope';
import { add, all, fourAt, from, mul, oneAt, setFour, setResult, TINY } from './floats';
import { cellsOf } from './rings';

/** A complex is where the envelope stays above this share of its peak, up to this far from it. */
const BODY_SHARE: f64 = 0.4;
const WIDEST_COMPLEX_CELLS = 8;

const SURVEYED_CELLS = 40;
const PEAK_CELL = FARTHEST_SAMPLES / CELL_SAMPLES;
const JOINT = memory.data(4 * SURVEYED_CELLS, 16);

function join(first: usize, second: usize, firstScale: f32, secondScale: f32, start: i32, count: i32): void {
  const ofFirst = cellsOf(first + LeadPart.Envelope, start, count);
  for (let cell = 0; cell < count; cell += LANES)
    setFour(JOINT, cell, mul(all(firstScale), fourAt(ofFirst, cell)));
  if (secondScale === 0) return;
  const ofSecond = cellsOf(second + LeadPart.Envelope, start, count);
  for (let cell = 0; cell < count; cell += LANES) {
    setFour(JOINT, cell, add(fourAt(JOINT, cell), mul(all(secondScale), fourAt(ofSecond, cell))));
  }
}

/** Bit `n` is set when there is a peak higher than `lowest`, `n` cells after `firstSample`. */
export function findPeaks(
  first: usize,
  second: usize,
  firstScale: f32,
  secondScale: f32,
  firstSample: i32,
  lowest: f32,
): i32 {
  const start = firstSample - PEAK_REACH_CELLS * CELL_SAMPLES;
  join(first, second, firstScale, secondScale, start, SEARCHED_CELLS + 2 * PEAK_REACH_CELLS);
  let peaks = 0;
  for (let cell = 0; cell < SEARCHED_CELLS; cell += LANES) {
    const middle = from(JOINT, cell + PEAK_REACH_CELLS);
    let before = all(lowest);
    let after = all(0);
    for (let distance = 1; distance <= PEAK_REACH_CELLS; distance++) {
      before = f32x4.pmax(before, fourAt(middle, -distance));
      after = f32x4.pmax(after, fourAt(middle, distance));
    }
    const heights = v128.load(middle);
    peaks |= i32x4.bitmask(v128.and(f32x4.gt(heights, before), f32x4.ge(heights, after))) << cell;
  }
  return peaks & ((1 << SEARCHED_CELLS) - 1);
}

export function surveyPeak(
  first: usize,
  second: usize,
  firstScale: f64,
  secondScale: f64,
  sample: i32,
): void {
  setResult(SurveySlot.Height, firstScale * heightAt(first, sample) + secondScale * heightAt(second, sample));
  join(first, second, f32(firstScale), f32(secondScale), sample - FARTHEST_SAMPLES, SURVEYED_CELLS);
  setResult(SurveySlot.HighestBefore, highestOf(JOINT, SIDE_CELLS));
  setResult(SurveySlot.LowestBefore, lowestOf(JOINT, SIDE_CELLS));
  const after = from(JOINT, PEAK_CELL + OWN_SAMPLES / CELL_SAMPLES);
  const highest = highestOf(after, SIDE_CELLS);
  setResult(SurveySlot.HighestAfter, highest);
  setResult(SurveySlot.LowestAfter, lowestOf(after, SIDE_CELLS));
  const distance = OWN_SAMPLES + CELL_SAMPLES * indexOf(after, SIDE_CELLS, highest);
  setResult(SurveySlot.HighestAfterAt, highest > 0 ? distance : 0);
}

/**
 * From the surveyed peak to the centre of mass of the envelope above a share of its height, in samples. A wide
 * complex peaks on its steepest flank, which may be its first or its last; this lies in its middle either way.
 */
export function offsetToCentre(height: f64): i32 {
  let mass: f64 = 0;
  let moment: f64 = 0;
  for (let step = -1; step <= 1; step += 2) {
    for (let cell = max(0, step); abs(cell) <= WIDEST_COMPLEX_CELLS; cell += step) {
      const joint = f64(oneAt(JOINT, PEAK_CELL + cell));
      const excess = (joint < height ? joint : height) - BODY_SHARE * height;
      if (excess <= 0) break;
      mass += excess;
      moment += excess * (cell * CELL_SAMPLES);
    }
  }
  return i32(floor(moment / (mass + TINY) + 0.5));
}
