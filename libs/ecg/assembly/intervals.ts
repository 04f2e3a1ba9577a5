/* A window of RR intervals: their order, and each against every other. */
import { LANES, RR_WINDOW_INTERVALS } from '../src/kernels/layout';
import { PairSlot } from '../src/kernels/result-slots';
import { add, all, copy, countingFrom, firstLanes, fourAt, from, gap, highest, oneAt } from './floats';
import { setFour, setOne, setResult, total } from './floats';

const RANKS = memory.data(4 * RR_WINDOW_INTERVALS, 16);
/** The intervals, after an infinite one: the first has none before it to match. */
const PADDED = memory.data(4 * (LANES + RR_WINDOW_INTERVALS), 16) + 4 * LANES;

/** For values from 0 up. It counts the smaller ones, where a comparison sort would mispredict its branches. */
export function sortInto(sorted: usize, values: usize, count: i32): void {
  for (let index = 0; index < count; index += LANES) {
    const own = fourAt(values, index);
    let ranks = i32x4.splat(0);
    for (let other = 0; other < count; other++)
      ranks = i32x4.sub(ranks, f32x4.lt(all(oneAt(values, other)), own));
    setFour(RANKS, index, ranks);
    setFour(sorted, index, all(0));
  }
  for (let index = 0; index < count; index++)
    setOne(sorted, load<i32>(from(RANKS, index)), oneAt(values, index));
  // Equal values shared the first of their places. As integers, these floats compare as they do themselves.
  let last = 0;
  for (let index = 0; index < count; index++) {
    last = max(last, load<i32>(from(sorted, index)));
    store<i32>(from(sorted, index), last);
  }
}

/** Also fills `nearest` with each interval's distance to the nearest other point of the Poincaré plot. */
export function comparePairs(
  intervals: usize,
  count: i32,
  nearest: usize,
  match: f32,
  absoluteMatch: f32,
  cap: f32,
): void {
  copy(PADDED, intervals, count);
  setOne(PADDED, -1, Infinity);
  let scatter = all(0);
  let matching = all(0);
  let matchingAbsolute = all(0);
  let continuing = all(0);
  let densest = all(0);
  for (let index = 0; index < count; index += LANES) {
    const own = fourAt(PADDED, index);
    const ownBefore = fourAt(PADDED, index - 1);
    const places = countingFrom(index);
    const lanes = firstLanes(count - index);
    let matches = all(0);
    let closest = all(Infinity);
    for (let other = 0; other < count; other++) {
      const isPair = v128.and(lanes, i32x4.ne(places, i32x4.splat(other)));
      const distances = gap(own, all(oneAt(PADDED, other)));
      const before = gap(ownBefore, all(oneAt(PADDED, other - 1)));
      const isMatch = v128.and(isPair, f32x4.lt(distances, all(match)));
      scatter = add(scatter, v128.and(isPair, f32x4.pmin(distances, all(cap))));
      matches = tally(matches, isMatch);
      matchingAbsolute = tally(matchingAbsolute, v128.and(isPair, f32x4.lt(distances, all(absoluteMatch))));
      continuing = tally(continuing, v128.and(isMatch, f32x4.lt(before, all(match))));
      // All bits set is NaN, which the minimum passes over.
      closest = f32x4.pmin(closest, v128.or(add(distances, before), v128.not(isPair)));
    }
    setFour(nearest, index, closest);
    matching = add(matching, matches);
    densest = f32x4.pmax(densest, matches);
  }
  // Each pair was met from both ends.
  setResult(PairSlot.Scatter, total(scatter) / 2);
  setResult(PairSlot.Matching, total(matching) / 2);
  setResult(PairSlot.MatchingAbsolute, total(matchingAbsolute) / 2);
  setResult(PairSlot.Continuing, total(continuing) / 2);
  setResult(PairSlot.Densest, highest(densest));
}

function tally(counts: v128, mask: v128): v128 {
  return add(counts, f32x4.convert_i32x4_s(i32x4.neg(mask)));
}
