import { LANES, RESAMPLING_PHASES } from '../src/kernels/layout';
import { add, all, fourAt, from, mul, oneAt, setOne, sub, total } from './floats';

/** Added to a number, it leaves the nearest integer in the low bits, for less than a conversion costs. */
const INTEGER_MAGIC: f64 = 6755399441055744;

/** Sends a half up, where the processor would round it to even. */
const NUDGE: f64 = 1e-9;

function nearestInteger(value: f64): i32 {
  return i32(reinterpret<i64>(value + NUDGE + INTEGER_MAGIC));
}

/**
 * Writes outputs number `firstOutput` and on of a `Resampler`, from its table of `tapCount` taps a phase.
 * Position `origin` has its first tap on `input[0]`.
 */
export function resample(
  input: usize,
  output: usize,
  count: i32,
  table: usize,
  tapCount: i32,
  firstPosition: f64,
  step: f64,
  firstOutput: f64,
  origin: f64,
): void {
  let outputNumber = firstOutput;
  for (let index = 0; index < count; index++, outputNumber++) {
    const place = nearestInteger((firstPosition + outputNumber * step - origin) * RESAMPLING_PHASES);
    // Phases run from 1 to 128, so that rounding up never asks for a sample that has not come.
    const whole = (place - 1) >> ctz(RESAMPLING_PHASES);
    const taps = from(table, (place - whole * RESAMPLING_PHASES) * tapCount);
    const samples = from(input, whole);
    // Without its level, a railed input stays dead flat in spite of 32-bit rounding.
    const level = oneAt(samples, tapCount >> 1);
    let sums = eightProducts(taps, samples, all(level));
    for (let tap = 2 * LANES; tap < tapCount; tap += 2 * LANES) {
      sums = add(sums, eightProducts(from(taps, tap), from(samples, tap), all(level)));
    }
    setOne(output, index, level + total(sums));
  }
}

function eightProducts(taps: usize, samples: usize, level: v128): v128 {
  return add(
    mul(v128.load(taps), sub(v128.load(samples), level)),
    mul(fourAt(taps, LANES), sub(fourAt(samples, LANES), level)),
  );
}
