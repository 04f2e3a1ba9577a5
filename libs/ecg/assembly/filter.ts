import { HISTORY_MASK, LeadPart, TICK_SAMPLES } from '../src/kernels/layout';
import { sumOfSteps } from './arrays';
import { from, oneAt, setOne } from './floats';

/** Over missing samples the output fades to 0 by this factor a sample: a step would look like a beat. */
const FADE: f32 = 0.98;

/** Below this a decaying output is set to 0, since subnormal numbers are slow. */
const NEGLIGIBLE: f64 = 1e-30;

/** The state is the last two inputs, the last two outputs of each section, and whether those are valid. */
const IS_RUNNING = 8 * 8;

function doubleAt(array: usize, index: i32): f64 {
  return load<f64>(array + 8 * index);
}

function keep(state: usize, index: i32, last: f64, beforeLast: f64): void {
  const atRest = abs(last) + abs(beforeLast) < NEGLIGIBLE;
  store<f64>(state + 8 * index, atRest ? 0 : last);
  store<f64>(state + 8 * index + 8, atRest ? 0 : beforeLast);
}

/**
 * Runs a tick through a high-pass section and one or two notches, into the ring. `coefficients` are `b0`, `a1`
 * and `a2` of each; the others follow from those. After a gap it starts at rest, so that an offset makes no step.
 * Returns how far the raw signal went up and down, which is NaN if any of it is missing.
 */
export function filterTick(lead: usize, coefficients: usize, notchCount: i32, endSample: i32): f64 {
  const state = lead + LeadPart.FilterState;
  const raw = lead + LeadPart.Raw;
  const ring = lead + LeadPart.Filtered;
  const start = (endSample - TICK_SAMPLES) & HISTORY_MASK;
  const travel = sumOfSteps(raw, TICK_SAMPLES);
  const stride = isNaN(travel) ? 1 : TICK_SAMPLES;
  for (let index = 0; index < TICK_SAMPLES; index += stride) {
    const sample = oneAt(raw, index);
    if (isNaN(sample)) {
      setOne(ring, start + index, FADE * oneAt(ring, (start + index - 1) & HISTORY_MASK));
    } else {
      if (!load<bool>(state + IS_RUNNING)) settle(state, sample);
      run(state, coefficients, notchCount, from(raw, index), from(ring, start + index), stride);
    }
    store<bool>(state + IS_RUNNING, !isNaN(sample));
  }
  return travel;
}

function settle(state: usize, level: f64): void {
  keep(state, 0, level, level);
  for (let index = 2; index < 8; index += 2) keep(state, index, 0, 0);
}

function run(
  state: usize,
  coefficients: usize,
  notchCount: i32,
  input: usize,
  output: usize,
  count: i32,
): void {
  let x1 = doubleAt(state, 0);
  let x2 = doubleAt(state, 1);
  let u1 = doubleAt(state, 2);
  let u2 = doubleAt(state, 3);
  let v1 = doubleAt(state, 4);
  let v2 = doubleAt(state, 5);
  let w1 = doubleAt(state, 6);
  let w2 = doubleAt(state, 7);
  for (let index = 0; index < count; index++) {
    const x = f64(oneAt(input, index));
    const u = highPass(coefficients, x, x1, x2, u1, u2);
    const v = notch(coefficients + 24, u, u1, u2, v1, v2);
    const w = notchCount < 2 ? v : notch(coefficients + 48, v, v1, v2, w1, w2);
    setOne(output, index, f32(w));
    x2 = x1;
    x1 = x;
    u2 = u1;
    u1 = u;
    v2 = v1;
    v1 = v;
    w2 = w1;
    w1 = w;
  }
  keep(state, 0, x1, x2);
  keep(state, 2, u1, u2);
  keep(state, 4, v1, v2);
  keep(state, 6, w1, w2);
}

function highPass(section: usize, x: f64, x1: f64, x2: f64, y1: f64, y2: f64): f64 {
  return load<f64>(section) * (x - x1 + (x2 - x1)) - load<f64>(section, 16) * y2 - load<f64>(section, 8) * y1;
}

function notch(section: usize, x: f64, x1: f64, x2: f64, y1: f64, y2: f64): f64 {
  return load<f64>(section) * (x + x2) - load<f64>(section, 16) * y2 + load<f64>(section, 8) * (x1 - y1);
}
