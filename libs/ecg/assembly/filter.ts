/* The filters run in 64 bits on two leads at once, which may be the same one. */
import { HISTORY_MASK, LeadPart, TICK_SAMPLES } from '../src/kernels/layout';
import { TravelSlot } from '../src/kernels/result-slots';
import { sumOfSteps } from './arrays';
import { from, oneAt, setOne, setResult } from './floats';

/** Over missing samples the output fades to 0 by this factor a sample: a step would look like a beat. */
const FADE: f32 = 0.98;

/** Below this a decaying output is set to 0, since subnormal numbers are slow. */
const NEGLIGIBLE: f64 = 1e-30;

/** The state is the last two inputs, the last two outputs of each section, and whether those are valid. */
const STATE_VALUES = 8;
const IS_RUNNING = LeadPart.FilterState + 8 * STATE_VALUES;

/**
 * Runs a tick through a high-pass section and one or two notches, into the rings. `coefficients` are `b0`, `a1`
 * and `a2` of each; the others follow from those. After a gap it starts at rest, so that an offset makes no step.
 * The results say how far each raw signal went up and down, which is NaN if any of it is missing.
 */
export function filterTick(
  first: usize,
  second: usize,
  coefficients: usize,
  notchCount: i32,
  endSample: i32,
): void {
  const start = (endSample - TICK_SAMPLES) & HISTORY_MASK;
  const firstTravel = sumOfSteps(first + LeadPart.Raw, TICK_SAMPLES);
  const secondTravel = second === first ? firstTravel : sumOfSteps(second + LeadPart.Raw, TICK_SAMPLES);
  setResult(TravelSlot.First, firstTravel);
  setResult(TravelSlot.Second, secondTravel);
  if (
    !isNaN(firstTravel + secondTravel) &&
    load<bool>(first + IS_RUNNING) &&
    load<bool>(second + IS_RUNNING)
  ) {
    run(first, second, coefficients, notchCount, start, 0, TICK_SAMPLES);
    return;
  }
  runOverGaps(first, coefficients, notchCount, start);
  if (second !== first) runOverGaps(second, coefficients, notchCount, start);
}

function runOverGaps(lead: usize, coefficients: usize, notchCount: i32, start: i32): void {
  const ring = lead + LeadPart.Filtered;
  for (let index = 0; index < TICK_SAMPLES; index++) {
    const sample = oneAt(lead + LeadPart.Raw, index);
    if (isNaN(sample)) {
      setOne(ring, start + index, FADE * oneAt(ring, (start + index - 1) & HISTORY_MASK));
    } else {
      if (!load<bool>(lead + IS_RUNNING)) settle(lead, sample);
      run(lead, lead, coefficients, notchCount, start, index, index + 1);
    }
    store<bool>(lead + IS_RUNNING, !isNaN(sample));
  }
}

function settle(lead: usize, level: f64): void {
  for (let index = 0; index < STATE_VALUES; index++) store<f64>(placeOf(lead, index), index < 2 ? level : 0);
}

function placeOf(lead: usize, index: i32): usize {
  return lead + LeadPart.FilterState + 8 * index;
}

function stateAt(first: usize, second: usize, index: i32): v128 {
  return f64x2(load<f64>(placeOf(first, index)), load<f64>(placeOf(second, index)));
}

function keep(first: usize, second: usize, index: i32, last: v128, beforeLast: v128): void {
  const atRest = f64x2.lt(f64x2.add(f64x2.abs(last), f64x2.abs(beforeLast)), f64x2.splat(NEGLIGIBLE));
  const newer = v128.andnot(last, atRest);
  const older = v128.andnot(beforeLast, atRest);
  v128.store(placeOf(first, index), f64x2.shuffle(newer, older, 0, 2));
  v128.store(placeOf(second, index), f64x2.shuffle(newer, older, 1, 3));
}

/** For the tick's samples from `index` up to `end`. The tick starts at `start` in the rings. */
function run(
  first: usize,
  second: usize,
  coefficients: usize,
  notchCount: i32,
  start: i32,
  index: i32,
  end: i32,
): void {
  let x1 = stateAt(first, second, 0);
  let x2 = stateAt(first, second, 1);
  let u1 = stateAt(first, second, 2);
  let u2 = stateAt(first, second, 3);
  let v1 = stateAt(first, second, 4);
  let v2 = stateAt(first, second, 5);
  let w1 = stateAt(first, second, 6);
  let w2 = stateAt(first, second, 7);
  const firstOutput = from(first + LeadPart.Filtered, start);
  const secondOutput = from(second + LeadPart.Filtered, start);
  for (; index < end; index++) {
    const onFirst = v128.load32_zero(from(first, index), LeadPart.Raw);
    const x = f64x2.promote_low_f32x4(v128.load32_lane(from(second, index), onFirst, 1, LeadPart.Raw));
    const u = highPass(coefficients, x, x1, x2, u1, u2);
    const v = notch(coefficients + 24, u, u1, u2, v1, v2);
    const w = notchCount < 2 ? v : notch(coefficients + 48, v, v1, v2, w1, w2);
    const outputs = f32x4.demote_f64x2_zero(w);
    v128.store32_lane(from(firstOutput, index), outputs, 0);
    v128.store32_lane(from(secondOutput, index), outputs, 1);
    x2 = x1;
    x1 = x;
    u2 = u1;
    u1 = u;
    v2 = v1;
    v1 = v;
    w2 = w1;
    w1 = w;
  }
  keep(first, second, 0, x1, x2);
  keep(first, second, 2, u1, u2);
  keep(first, second, 4, v1, v2);
  keep(first, second, 6, w1, w2);
}

function highPass(section: usize, x: v128, x1: v128, x2: v128, y1: v128, y2: v128): v128 {
  const input = f64x2.mul(v128.load64_splat(section), f64x2.add(f64x2.sub(x, x1), f64x2.sub(x2, x1)));
  const early = f64x2.sub(input, f64x2.mul(v128.load64_splat(section, 16), y2));
  return f64x2.sub(early, f64x2.mul(v128.load64_splat(section, 8), y1));
}

function notch(section: usize, x: v128, x1: v128, x2: v128, y1: v128, y2: v128): v128 {
  const input = f64x2.mul(v128.load64_splat(section), f64x2.add(x, x2));
  const early = f64x2.sub(input, f64x2.mul(v128.load64_splat(section, 16), y2));
  return f64x2.add(early, f64x2.mul(v128.load64_splat(section, 8), f64x2.sub(x1, y1)));
}
