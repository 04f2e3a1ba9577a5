/* The slopes around each of the recent beats, and how alike they are from point `start` up to `end`. */
import { COARSE_STRIDE, LANES, MAX_STRIPS, STRIP_BEAT_AT, STRIP_LENGTH } from '../src/kernels/layout';
import { RestSlot } from '../src/kernels/result-slots';
import { dot } from './arrays';
import { readCoarse } from './coarse';
import { add, all, first, fourAt, from, gap, mul, oneAt, setFour, setOne } from './floats';
import { setResult, sub, TINY, total } from './floats';

const STRIPS = memory.data(4 * (MAX_STRIPS * STRIP_LENGTH + LANES), 16);
const LEVELS = memory.data(4 * STRIP_LENGTH, 16);
const SCALES = memory.data(4 * MAX_STRIPS, 16);
export const MEAN_STRIP = memory.data(4 * (STRIP_LENGTH + LANES), 16);

function stripFrom(strip: i32, start: i32): usize {
  return from(STRIPS, strip * STRIP_LENGTH + start);
}

export function readStrip(strip: i32, ring: usize, beatSample: i32): void {
  const slopes = stripFrom(strip, 0);
  readCoarse(ring, beatSample - STRIP_BEAT_AT * COARSE_STRIDE, LEVELS, STRIP_LENGTH);
  for (let index = 0; index < STRIP_LENGTH; index += LANES) {
    setFour(slopes, index, sub(fourAt(LEVELS, index), fourAt(LEVELS, index - 2)));
  }
  setOne(slopes, 0, 0);
  setOne(slopes, 1, 0);
}

/**
 * The mean correlation of all pairs among the first `count` strips. It leaves their mean in `MEAN_STRIP`, where
 * a strip counts less the larger it is, so that one artefact does not rule it.
 */
export function stripLikeness(count: i32, start: i32, end: i32): f64 {
  const length = end - start;
  let totalScale: f32 = 0;
  for (let strip = 0; strip < count; strip++) {
    const scale = f32(1) / sqrt(dot(stripFrom(strip, start), stripFrom(strip, start), length) + f32(TINY));
    setOne(SCALES, strip, scale);
    totalScale += scale;
  }
  for (let index = 0; index < STRIP_LENGTH; index += LANES) setFour(MEAN_STRIP, index, all(0));
  let squares = all(0);
  for (let index = start; index < end; index += LANES) {
    let sums = all(0);
    for (let strip = 0; strip < count; strip++) {
      sums = add(sums, mul(all(oneAt(SCALES, strip)), v128.load(stripFrom(strip, index))));
    }
    sums = first(end - index, sums);
    squares = add(squares, mul(sums, sums));
    setFour(MEAN_STRIP, index, f32x4.div(sums, all(totalScale)));
  }
  return (f64(total(squares)) - count) / (count * (count - 1));
}

/* The rest use the scales and the mean that the latest `stripLikeness` left. */

/** The mean of each strip's best correlation with the `partners` after it. */
export function likenessToBestPartner(count: i32, partners: i32, start: i32, end: i32): f64 {
  let sum: f64 = 0;
  for (let strip = 0; strip < count; strip++) {
    let best = all(-1);
    for (let ahead = 1; ahead <= partners; ahead++) {
      const other = strip + ahead - select(count, 0, strip + ahead >= count);
      const product = dot(stripFrom(strip, start), stripFrom(other, start), end - start);
      best = f32x4.pmax(best, all(product * oneAt(SCALES, strip) * oneAt(SCALES, other)));
    }
    sum += f32x4.extract_lane(best, 0);
  }
  return sum / count;
}

/** How many strips, each scaled to a length of 1, have a product with the mean above `least`. */
export function countTypicalStrips(count: i32, start: i32, end: i32, least: f32): i32 {
  let typical = 0;
  for (let strip = 0; strip < count; strip++) {
    const product = dot(stripFrom(strip, start), from(MEAN_STRIP, start), end - start);
    typical += i32(product * oneAt(SCALES, strip) > least);
  }
  return typical;
}

/** What the mean leaves unexplained: the sum of its sizes, and of its steps. */
export function measureStripRest(count: i32, start: i32, end: i32): void {
  let sizes = all(0);
  let steps = all(0);
  for (let strip = 0; strip < count; strip++) {
    for (let index = start + 1; index < end; index += LANES) {
      const rest = sub(v128.load(stripFrom(strip, index)), fourAt(MEAN_STRIP, index));
      const before = sub(v128.load(stripFrom(strip, index - 1)), fourAt(MEAN_STRIP, index - 1));
      sizes = add(sizes, first(end - index, f32x4.abs(rest)));
      steps = add(steps, first(end - index, gap(rest, before)));
    }
  }
  setResult(RestSlot.Size, f64(total(sizes)) + TINY);
  setResult(RestSlot.Steps, total(steps));
}
