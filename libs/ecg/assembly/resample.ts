import { FLOAT_BYTES, LANES, RESAMPLING_PHASES, TICK_SAMPLES } from '../src/kernels/layout';
import { add, evens, fourAt, from, mul, pairSums, setFour, sub } from './floats';

/** For each output of a tick, the addresses of its first sample and of its taps. */
const SAMPLES = memory.data(4 * TICK_SAMPLES, 16);
const TAPS = memory.data(4 * TICK_SAMPLES, 16);

/** Added to a number, it leaves the nearest integer in the low bits, for less than a conversion costs. */
const INTEGER_MAGIC: f64 = 6755399441055744;

/** Sends a half up, where the processor would round it to even. */
const NUDGE: f64 = 1e-9;

/** The places of two outputs in a row, in phases from `origin`, as the low halves of the lanes. */
function placesOf(numbers: v128, firstPosition: f64, step: f64, origin: f64): v128 {
  const positions = f64x2.add(f64x2.splat(firstPosition), f64x2.mul(numbers, f64x2.splat(step)));
  const phases = f64x2.mul(f64x2.sub(positions, f64x2.splat(origin)), f64x2.splat(RESAMPLING_PHASES));
  return f64x2.add(f64x2.add(phases, f64x2.splat(NUDGE)), f64x2.splat(INTEGER_MAGIC));
}

/**
 * Writes outputs number `firstOutput` and on of a `Resampler`, from its table of `tapCount` taps a phase.
 * Position `origin` has its first tap on `input[0]`. `count` is at most a tick, and up to three more are written.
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
  let numbers = f64x2(firstOutput, firstOutput + 1);
  for (let index = 0; index < count; index += LANES) {
    const early = placesOf(numbers, firstPosition, step, origin);
    const late = placesOf(f64x2.add(numbers, f64x2.splat(2)), firstPosition, step, origin);
    numbers = f64x2.add(numbers, f64x2.splat(LANES));
    // Phases run from 1 to 128, so that rounding up never asks for a sample that has not come.
    const places = evens(early, late);
    const wholes = i32x4.shr_s(i32x4.sub(places, i32x4.splat(1)), ctz(RESAMPLING_PHASES));
    const phases = i32x4.sub(places, i32x4.shl(wholes, ctz(RESAMPLING_PHASES)));
    setFour(SAMPLES, index, i32x4.add(i32x4.splat(i32(input)), i32x4.shl(wholes, ctz(FLOAT_BYTES))));
    setFour(
      TAPS,
      index,
      i32x4.add(i32x4.splat(i32(table)), i32x4.mul(phases, i32x4.splat(tapCount * FLOAT_BYTES))),
    );
  }
  for (let index = 0; index < count; index += LANES) {
    setFour(output, index, fourOutputs(from(SAMPLES, index), from(TAPS, index), tapCount));
  }
}

function fourOutputs(samples: usize, taps: usize, tapCount: i32): v128 {
  // Without its level, a railed input stays dead flat in spite of 32-bit rounding.
  const middle = tapCount >> 1;
  const aLevel = v128.load32_splat(from(addressAt(samples, 0), middle));
  const bLevel = v128.load32_splat(from(addressAt(samples, 1), middle));
  const cLevel = v128.load32_splat(from(addressAt(samples, 2), middle));
  const dLevel = v128.load32_splat(from(addressAt(samples, 3), middle));
  let a = eightProducts(addressAt(taps, 0), addressAt(samples, 0), aLevel);
  let b = eightProducts(addressAt(taps, 1), addressAt(samples, 1), bLevel);
  let c = eightProducts(addressAt(taps, 2), addressAt(samples, 2), cLevel);
  let d = eightProducts(addressAt(taps, 3), addressAt(samples, 3), dLevel);
  for (let tap = 2 * LANES; tap < tapCount; tap += 2 * LANES) {
    a = add(a, eightProducts(from(addressAt(taps, 0), tap), from(addressAt(samples, 0), tap), aLevel));
    b = add(b, eightProducts(from(addressAt(taps, 1), tap), from(addressAt(samples, 1), tap), bLevel));
    c = add(c, eightProducts(from(addressAt(taps, 2), tap), from(addressAt(samples, 2), tap), cLevel));
    d = add(d, eightProducts(from(addressAt(taps, 3), tap), from(addressAt(samples, 3), tap), dLevel));
  }
  const levels = evens(evens(aLevel, bLevel), evens(cLevel, dLevel));
  return add(levels, pairSums(halfSums(a, b), halfSums(c, d)));
}

function addressAt(addresses: usize, index: i32): usize {
  return load<usize>(from(addresses, index));
}

/** The upper half of each added to its lower half. */
function halfSums(a: v128, b: v128): v128 {
  return add(f32x4.shuffle(a, b, 0, 1, 4, 5), f32x4.shuffle(a, b, 2, 3, 6, 7));
}

function eightProducts(taps: usize, samples: usize, level: v128): v128 {
  return add(
    mul(v128.load(taps), sub(v128.load(samples), level)),
    mul(fourAt(taps, LANES), sub(fourAt(samples, LANES), level)),
  );
}
