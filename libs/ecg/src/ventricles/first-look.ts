import { kernels, results } from '../kernels/kernels';
import { ANALYSIS_RATE_HZ, COARSE_STRIDE } from '../kernels/layout';
import { MomentSlot } from '../kernels/result-slots';
import { TINY } from '../numbers';
import type { Ring } from '../ticks';
import { isPacingSpikeNear } from './pacing-spikes';

const LOOK_STEPS = (1.5 * ANALYSIS_RATE_HZ) / COARSE_STRIDE;
/** The mean slope over its RMS: a sine wave gives 0.9, fibrillation 0.8, and sinus rhythm about 0.4. */
const ORGANISED_FULLNESS = 0.6;

/** A cheap test that spares ordinary rhythm all other work: the latest signal is sharp complexes and rests. */
export function showsSeparateComplexes(ring: Ring, endSample: number): boolean {
  const start = endSample - 1 - LOOK_STEPS * COARSE_STRIDE;
  const steepest = kernels.measureCoarseSteps(ring.ringAt, start, LOOK_STEPS);
  return (
    results[MomentSlot.Sizes] <
      ORGANISED_FULLNESS * Math.sqrt((results[MomentSlot.Squares] + TINY) * LOOK_STEPS) &&
    !isPacingSpikeNear(ring, start + (steepest + 1) * COARSE_STRIDE)
  );
}
