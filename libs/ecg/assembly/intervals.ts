/*
 * A window of RR intervals: their order, and each against every other. These are 64-bit floats, two at a time:
 * intervals lie on a grid, so their features often equal a tree's threshold, and the last bit decides.
 */
import { RR_WINDOW_INTERVALS } from '../src/kernels/layout';
import { PairSlot } from '../src/kernels/result-slots';
import { setResult } from './floats';

const PAIR = 2;

const RANKS = memory.data(8 * RR_WINDOW_INTERVALS, 16);
/** The intervals, after an infinite one: the first has none before it to match. */
const PADDED = memory.data(8 * (RR_WINDOW_INTERVALS + PAIR), 16) + 8 * PAIR;

function bothAt(array: usize, index: i32): v128 {
  return v128.load64_splat(array + 8 * index);
}

function twoAt(array: usize, index: i32): v128 {
  return v128.load(array + 8 * index);
}

/** For values from 0 up. It counts the smaller ones, where a comparison sort would mispredict its branches. */
export function sortInto(sorted: usize, values: usize, count: i32): void {
  for (let index = 0; index < count; index += PAIR) {
    const own = twoAt(values, index);
    let ranks = i64x2.splat(0);
    for (let other = 0; other < count; other++) ranks = tally(ranks, f64x2.lt(bothAt(values, other), own));
    v128.store(RANKS + 8 * index, ranks);
    v128.store(sorted + 8 * index, f64x2.splat(0));
  }
  for (let index = 0; index < count; index++) {
    store<f64>(sorted + 8 * load<i32>(RANKS + 8 * index), load<f64>(values + 8 * index));
  }
  // Equal values shared the first of their places. As integers, these floats compare as they do themselves.
  let last: i64 = 0;
  for (let index = 0; index < count; index++) {
    last = max(last, load<i64>(sorted + 8 * index));
    store<i64>(sorted + 8 * index, last);
  }
}

/** Also fills `nearest` with each interval's distance to the nearest other point of the Poincaré plot. */
export function comparePairs(
  intervals: usize,
  count: i32,
  nearest: usize,
  match: f64,
  absoluteMatch: f64,
  cap: f64,
): void {
  for (let index = 0; index < count; index += PAIR) v128.store(PADDED + 8 * index, twoAt(intervals, index));
  store<f64>(PADDED - 8, Infinity);
  let scatter = f64x2.splat(0);
  let matching = i64x2.splat(0);
  let matchingAbsolute = i64x2.splat(0);
  let continuing = i64x2.splat(0);
  let densest: i64 = 0;
  for (let index = 0; index < count; index += PAIR) {
    const own = twoAt(PADDED, index);
    const ownBefore = twoAt(PADDED, index - 1);
    const places = i32x4(index, index, index + 1, index + 1);
    const lanes = i32x4.lt_s(places, i32x4.splat(count));
    let matches = i64x2.splat(0);
    let closest = f64x2.splat(Infinity);
    for (let other = 0; other < count; other++) {
      const isPair = v128.andnot(lanes, i32x4.eq(places, i32x4.splat(other)));
      const distances = f64x2.abs(f64x2.sub(own, bothAt(PADDED, other)));
      const before = f64x2.abs(f64x2.sub(ownBefore, bothAt(PADDED, other - 1)));
      const isMatch = v128.and(isPair, f64x2.lt(distances, f64x2.splat(match)));
      scatter = f64x2.add(scatter, v128.and(isPair, f64x2.pmin(distances, f64x2.splat(cap))));
      matches = tally(matches, isMatch);
      matchingAbsolute = tally(
        matchingAbsolute,
        v128.and(isPair, f64x2.lt(distances, f64x2.splat(absoluteMatch))),
      );
      continuing = tally(continuing, v128.and(isMatch, f64x2.lt(before, f64x2.splat(match))));
      // All bits set is NaN, which the minimum passes over.
      closest = f64x2.pmin(closest, v128.or(f64x2.add(distances, before), v128.not(isPair)));
    }
    v128.store(nearest + 8 * index, closest);
    matching = i64x2.add(matching, matches);
    densest = max(densest, max(i64x2.extract_lane(matches, 0), i64x2.extract_lane(matches, 1)));
  }
  // Each pair was met from both ends.
  setResult(PairSlot.Scatter, (f64x2.extract_lane(scatter, 0) + f64x2.extract_lane(scatter, 1)) / 2);
  setResult(PairSlot.Matching, totalOf(matching) / 2);
  setResult(PairSlot.MatchingAbsolute, totalOf(matchingAbsolute) / 2);
  setResult(PairSlot.Continuing, totalOf(continuing) / 2);
  setResult(PairSlot.Densest, f64(densest));
}

/** A mask that is set is -1. */
function tally(counts: v128, mask: v128): v128 {
  return i64x2.sub(counts, mask);
}

function totalOf(counts: v128): f64 {
  return f64(i64x2.extract_lane(counts, 0) + i64x2.extract_lane(counts, 1));
}
