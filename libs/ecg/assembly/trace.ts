/* The signal around one beat, also kept as running sums so that any moving average is one subtraction. */
import { ANALYSIS_RATE_HZ, LANES, LeadPart } from '../src/kernels/layout';
import { SMOOTHING_RADIUS, TRACE_BEAT_AT, TRACE_LENGTH } from '../src/kernels/layout';
import { add, all, copy, fourAt, mul, oneAt, setFour, setOne, sub } from './floats';
import { samplesOf } from './rings';

/** Lanes that will be discarded read this far outside the trace. */
const MARGIN = 32;

const SMOOTHED_SAMPLES = 2 * SMOOTHING_RADIUS + 1;

export const TRACE = memory.data(4 * (TRACE_LENGTH + LANES), 16);
/** `SUMS[n]` is the sum of the values before position `n`. */
export const SUMS = memory.data(4 * (TRACE_LENGTH + 2 * MARGIN), 16) + 4 * (MARGIN - 1);

export function samplesIn(durationMs: i32): i32 {
  return (durationMs * ANALYSIS_RATE_HZ + 500) / 1000;
}

/** `samplesAfter` are known from the beat's own on. Later positions repeat the last of them. */
export function loadTrace(lead: usize, beatSample: i32, samplesAfter: i32): void {
  copy(TRACE, samplesOf(lead + LeadPart.Filtered, beatSample - TRACE_BEAT_AT, TRACE_LENGTH), TRACE_LENGTH);
  for (let at = max(1, TRACE_BEAT_AT + samplesAfter); at < TRACE_LENGTH; at++) {
    setOne(TRACE, at, oneAt(TRACE, at - 1));
  }
  const zeros = all(0);
  let before = zeros;
  for (let at = 0; at < TRACE_LENGTH; at += LANES) {
    const values = fourAt(TRACE, at);
    const pairs = add(values, f32x4.shuffle(zeros, values, 3, 4, 5, 6));
    const sums = add(pairs, f32x4.shuffle(zeros, pairs, 2, 3, 4, 5));
    setFour(SUMS, at + 1, add(before, sums));
    before = add(before, f32x4.shuffle(sums, sums, 3, 3, 3, 3));
  }
}

export function smoothedAt(at: i32): v128 {
  const sums = sub(fourAt(SUMS, at + SMOOTHING_RADIUS + 1), fourAt(SUMS, at - SMOOTHING_RADIUS));
  return mul(sums, all(f32(1) / f32(SMOOTHED_SAMPLES)));
}
