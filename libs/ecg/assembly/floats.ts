/* Arrays of 32-bit floats, known by their address and read four at a time. */
import { FLOAT_BYTES, LANES } from '../src/kernels/layout';
import { RESULT_SLOTS } from '../src/kernels/result-slots';

/** Added to a divisor that can be 0. */
export const TINY: f64 = 1e-12;

export const RESULTS = memory.data(RESULT_SLOTS * 8, 16);

export function setResult(slot: i32, value: f64): void {
  store<f64>(RESULTS + slot * 8, value);
}

export function resultAt(slot: i32): f64 {
  return load<f64>(RESULTS + slot * 8);
}

export function from(array: usize, index: i32): usize {
  return array + index * FLOAT_BYTES;
}

export function oneAt(array: usize, index: i32): f32 {
  return load<f32>(from(array, index));
}

export function setOne(array: usize, index: i32, value: f32): void {
  store<f32>(from(array, index), value);
}

export function fourAt(array: usize, index: i32): v128 {
  return v128.load(from(array, index));
}

export function setFour(array: usize, index: i32, values: v128): void {
  v128.store(from(array, index), values);
}

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function gap(a: v128, b: v128): v128 {
  return f32x4.abs(sub(a, b));
}

export function evens(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 0, 2, 4, 6);
}

export function odds(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 1, 3, 5, 7);
}

export function pairSums(a: v128, b: v128): v128 {
  return add(evens(a, b), odds(a, b));
}

/** `first` and the three numbers after it. */
export function countingFrom(first: i32): v128 {
  return i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
}

const LANE_MASKS = memory.data<i32>([-1, -1, -1, -1, 0, 0, 0, 0], 32);

/** A mask of the first `count` lanes, which is all of them from 4 up. */
export function firstLanes(count: i32): v128 {
  return fourAt(LANE_MASKS, LANES - min(count, LANES));
}

/** Zero in the lanes from `count` on. */
export function first(count: i32, values: v128): v128 {
  return v128.and(values, firstLanes(count));
}

/** The sum of the lanes, in each of them. */
export function totals(values: v128): v128 {
  const halves = add(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return add(halves, f32x4.shuffle(halves, halves, 1, 0, 3, 2));
}

export function total(values: v128): f32 {
  return f32x4.extract_lane(totals(values), 0);
}

export function highest(values: v128): f32 {
  const halves = f32x4.pmax(values, f32x4.shuffle(values, values, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(halves, f32x4.shuffle(halves, halves, 1, 0, 3, 2)), 0);
}

export function lowest(values: v128): f32 {
  return -highest(f32x4.neg(values));
}

export function copy(target: usize, source: usize, count: i32): void {
  for (let index = 0; index < count; index += LANES) setFour(target, index, fourAt(source, index));
}
