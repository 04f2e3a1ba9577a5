/* Sums and extremes of arrays of any length from 1. Only the last group of four needs a mask. */
import { LANES } from '../src/kernels/layout';
import { MomentSlot } from '../src/kernels/result-slots';
import { add, all, first, firstLanes, fourAt, gap, highest, lowest, mul } from './floats';
import { from, oneAt, setFour, setResult, sub, total } from './floats';

export function sumOf(array: usize, count: i32): f32 {
  let sums = all(0);
  let index = 0;
  for (; index < count - LANES; index += LANES) sums = add(sums, fourAt(array, index));
  return total(add(sums, first(count - index, fourAt(array, index))));
}

export function sumOfSizes(array: usize, count: i32): f32 {
  let sums = all(0);
  for (let index = 0; index < count; index += LANES) {
    sums = add(sums, first(count - index, f32x4.abs(fourAt(array, index))));
  }
  return total(sums);
}

export function dot(a: usize, b: usize, count: i32): f32 {
  let sums = all(0);
  let index = 0;
  for (; index < count - LANES; index += LANES) sums = add(sums, mul(fourAt(a, index), fourAt(b, index)));
  return total(add(sums, first(count - index, mul(fourAt(a, index), fourAt(b, index)))));
}

/** How far the values go up and down. */
export function sumOfSteps(array: usize, count: i32): f32 {
  let sums = all(0);
  let index = 1;
  for (; index < count - LANES; index += LANES) sums = add(sums, stepsAt(array, index));
  return total(add(sums, first(count - index, stepsAt(array, index))));
}

function stepsAt(array: usize, index: i32): v128 {
  return gap(fourAt(array, index), fourAt(array, index - 1));
}

export function measureMoments(array: usize, count: i32): void {
  let sizes = all(0);
  let squares = all(0);
  let signedSquares = all(0);
  for (let index = 0; index < count; index += LANES) {
    const values = first(count - index, fourAt(array, index));
    const size = f32x4.abs(values);
    sizes = add(sizes, size);
    squares = add(squares, mul(size, size));
    signedSquares = add(signedSquares, mul(size, values));
  }
  setResult(MomentSlot.Sizes, total(sizes));
  setResult(MomentSlot.Squares, total(squares));
  setResult(MomentSlot.SignedSquares, total(signedSquares));
}

export function highestOf(array: usize, count: i32): f32 {
  let best = all(oneAt(array, 0));
  let index = 0;
  for (; index < count - LANES; index += LANES) best = f32x4.pmax(best, fourAt(array, index));
  best = f32x4.pmax(best, v128.bitselect(fourAt(array, index), best, firstLanes(count - index)));
  return highest(best);
}

export function lowestOf(array: usize, count: i32): f32 {
  let best = all(oneAt(array, 0));
  let index = 0;
  for (; index < count - LANES; index += LANES) best = f32x4.pmin(best, fourAt(array, index));
  best = f32x4.pmin(best, v128.bitselect(fourAt(array, index), best, firstLanes(count - index)));
  return lowest(best);
}

/** The first place of a value. It is 0 for one that is not there, such as NaN, so it is always in the array. */
export function indexOf(array: usize, count: i32, value: f32): i32 {
  for (let index = 0; index < count; index += LANES) {
    const found = i32x4.bitmask(first(count - index, f32x4.eq(fourAt(array, index), all(value))));
    if (found) return index + ctz(found);
  }
  return 0;
}

/** Moves `mean` toward `values` by the share `rate`. `count` is a multiple of 4. */
export function blend(mean: usize, values: usize, count: i32, rate: f32): void {
  for (let index = 0; index < count; index += LANES) {
    const known = fourAt(mean, index);
    setFour(mean, index, add(known, mul(sub(fourAt(values, index), known), all(rate))));
  }
}

/** The product of every other value with the one `lag` later. */
export function sparseAutocorrelation(array: usize, count: i32, lag: i32): f32 {
  const later = from(array, lag);
  let sums = all(0);
  let index = 0;
  for (; index < count - lag - LANES; index += LANES)
    sums = add(sums, mul(fourAt(array, index), fourAt(later, index)));
  sums = add(sums, first(count - lag - index, mul(fourAt(array, index), fourAt(later, index))));
  return f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 2);
}
