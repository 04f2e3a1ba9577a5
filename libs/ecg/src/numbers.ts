/**
 * Added to a divisor that can be 0. It is far below any real signal, squared or not. Add it after a hot loop:
 * V8 may box every value of a sum that starts from an imported constant.
 */
export const TINY = 1e-12;

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

/** One step of a running mean: moves `mean` toward `value` by the share `rate`. */
export function toward(mean: number, value: number, rate: number): number {
  return mean + (value - mean) * rate;
}

/** The rate for the `count`-th value of a plain mean that turns into a running one of `memory` values. */
export function rateFor(count: number, memory: number): number {
  return 1 / Math.min(count, memory);
}

export function dot(a: Float32Array, b: Float32Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}
