/* The P and T waves in the trace. The values were chosen on the development half of LUDB. */
import { LANES, SMOOTHING_RADIUS, TRACE_LENGTH } from '../src/kernels/layout';
import { WaveSlot } from '../src/kernels/result-slots';
import { highestOf, indexOf, lowestOf } from './arrays';
import { add, all, countingFrom, evens, fourAt, mul, oneAt, setFour, setResult, sub } from './floats';
import { samplesIn, smoothedAt, SUMS } from './trace';

/** Slow waves lose nothing when their peak is looked for at every other sample. */
const PEAK_STRIDE = 2;

/** The dip that a high-pass filter leaves after a wave must not pass for the wave. */
const EARLIER_UPRIGHT_BONUS: f32 = 1.5;

const SCORES = memory.data(4 * TRACE_LENGTH, 16);

/** Whether there is one between two positions of the trace. Its bounds are then in the results. */
export function findPWave(start: i32, end: i32, expected: i32): bool {
  const first = max(start, SMOOTHING_RADIUS);
  const peak = findPeak(
    first,
    end,
    expected,
    samplesIn(20),
    samplesIn(30),
    samplesIn(50),
    samplesIn(250),
    0.015,
  );
  if (peak === 0) return false;
  setResult(WaveSlot.Onset, footBefore(peak, min(abs(peak) - first, samplesIn(70)), samplesIn(55)));
  setResult(WaveSlot.End, footAfter(peak, min(end - abs(peak), samplesIn(60)), samplesIn(50)));
  return true;
}

export function findTWave(start: i32, end: i32, expected: i32): bool {
  const peak = findPeak(
    start,
    end,
    expected,
    samplesIn(100),
    samplesIn(16),
    samplesIn(62),
    samplesIn(130),
    0.005,
  );
  if (peak === 0) return false;
  setResult(WaveSlot.Onset, footBefore(peak, min(abs(peak) - start, samplesIn(140)), samplesIn(105)));
  setResult(WaveSlot.End, footAfter(peak, min(end - abs(peak), samplesIn(125)), samplesIn(80)));
  return true;
}

/**
 * The position of the largest bump, minus that of the largest dip, or 0 if neither is above `smallestMv`.
 * It is no nearer than `lead` to the start and `tail` to the end, and is measured against the signal `halfWidth`
 * to either side. One that is `spread` from where it is expected must be twice as high to be chosen.
 */
function findPeak(
  start: i32,
  end: i32,
  expected: i32,
  lead: i32,
  tail: i32,
  halfWidth: i32,
  spread: i32,
  smallestMv: f32,
): i32 {
  const earliest = start + lead;
  if (earliest > end - tail) return 0;
  const count = (end - tail - earliest) / PEAK_STRIDE + 1;
  const atStart = all(f32x4.extract_lane(smoothedAt(start), 0));
  const atEnd = all(f32x4.extract_lane(smoothedAt(end), 0));
  for (let index = 0; index < count; index += LANES) {
    const at = earliest + PEAK_STRIDE * index;
    const places = evens(countingFrom(at), countingFrom(at + LANES));
    const isNearStart = i32x4.lt_s(places, i32x4.splat(start + halfWidth));
    const isNearEnd = i32x4.gt_s(places, i32x4.splat(end - halfWidth));
    const before = v128.bitselect(atStart, everyOtherSmoothed(at - halfWidth), isNearStart);
    const after = v128.bitselect(atEnd, everyOtherSmoothed(at + halfWidth), isNearEnd);
    const heights = sub(everyOtherSmoothed(at), mul(all(0.5), add(before, after)));
    const surprise = mul(
      f32x4.convert_i32x4_s(i32x4.sub(places, i32x4.splat(expected))),
      all(1 / f32(spread)),
    );
    setFour(SCORES, index, f32x4.div(heights, add(all(1), mul(surprise, surprise))));
  }
  const bumpMv = highestOf(SCORES, count);
  const dipMv = -lowestOf(SCORES, count);
  if (!(bumpMv > smallestMv || dipMv > smallestMv)) return 0;
  const bumpAt = earliest + PEAK_STRIDE * indexOf(SCORES, count, bumpMv);
  const dipAt = earliest + PEAK_STRIDE * indexOf(SCORES, count, -dipMv);
  return bumpMv * (bumpAt < dipAt ? EARLIER_UPRIGHT_BONUS : 1) > dipMv ? bumpAt : -dipAt;
}

function everyOtherSmoothed(at: i32): v128 {
  return evens(smoothedAt(at), smoothedAt(at + LANES));
}

/*
 * A wave meets the baseline where the stretch toward its peak stands highest above the signal: the area
 * indicator of Zhang et al. (2006). Departure: the stretch stops at the peak, which fixes the polarity.
 */

function footAfter(signedPeak: i32, reach: i32, window: i32): i32 {
  const peak = abs(signedPeak);
  for (let index = 0; index < reach; index += LANES) {
    const at = peak + 1 + index;
    const distances = countingFrom(index + 1);
    const isCut = i32x4.lt_s(distances, i32x4.splat(window));
    const before = v128.bitselect(all(oneAt(SUMS, peak)), fourAt(SUMS, at - window), isCut);
    setFour(SCORES, index, areasAt(at, sub(fourAt(SUMS, at + 1), before), distances, window, signedPeak));
  }
  return peak + 1 + indexOf(SCORES, reach, highestOf(SCORES, reach));
}

function footBefore(signedPeak: i32, reach: i32, window: i32): i32 {
  const peak = abs(signedPeak);
  for (let index = 0; index < reach; index += LANES) {
    const at = peak - LANES - index;
    const distances = reversed(countingFrom(index + 1));
    const isCut = i32x4.lt_s(distances, i32x4.splat(window));
    const after = v128.bitselect(all(oneAt(SUMS, peak + 1)), fourAt(SUMS, at + window + 1), isCut);
    setFour(
      SCORES,
      index,
      reversed(areasAt(at, sub(after, fourAt(SUMS, at)), distances, window, signedPeak)),
    );
  }
  return peak - 1 - indexOf(SCORES, reach, highestOf(SCORES, reach));
}

function reversed(values: v128): v128 {
  return f32x4.shuffle(values, values, 3, 2, 1, 0);
}

function areasAt(at: i32, sums: v128, distances: v128, window: i32, signedPeak: i32): v128 {
  const counts = add(f32x4.convert_i32x4_s(i32x4.min_s(distances, i32x4.splat(window))), all(1));
  const areas = sub(sums, mul(counts, smoothedAt(at)));
  return signedPeak > 0 ? areas : f32x4.neg(areas);
}
