import { ANALYSIS_RATE_HZ, COARSE_STRIDE, HISTORY_MASK } from '../kernels/layout';

export const COARSE_RATE_HZ = ANALYSIS_RATE_HZ / COARSE_STRIDE;

export function sampleAt(timeS: number): number {
  return Math.round(timeS * ANALYSIS_RATE_HZ);
}

/** From the lowest to the highest value within `reach` samples of `sample`. */
export function rangeMv(ring: Float32Array, sample: number, reach: number): number {
  let lowest = Infinity;
  let highest = -Infinity;
  for (let n = sample - reach; n <= sample + reach; n++) {
    lowest = Math.min(lowest, ring[n & HISTORY_MASK]);
    highest = Math.max(highest, ring[n & HISTORY_MASK]);
  }
  return highest - lowest;
}
