import type { BeatLabel } from '@wardbeat/protocol';
import { traceQrs } from '../delineation/trace';
import type { Complex } from '../detection/complex';
import { ANALYSIS_RATE_HZ } from '../ticks';
import type { ShapeProfile } from './shape-profile';

/** A block is a property of the shape, so after its first beats only some of them are measured. */
const MEASURE_EVERY_BEATS = 8;
const MIN_BEATS = 4;

/** The clinical limit is 120 ms. A sloping ST segment makes the measured width longer, hence the margin. */
const LEFT_BLOCK_MS = 125;
const RIGHT_BLOCK_MS = 135;

/** With the left bundle blocked no part of the complex is quick; with the right one, its start still is. */
const LEFT_BLOCK_BLUNTNESS_MS = 29;

/** Tells a normally conducted beat from a left or right bundle branch block, on any lead. */
export function conductionOf(
  { sample, leads }: Complex,
  profile: ShapeProfile,
  endSample: number,
): BeatLabel {
  const { count } = profile.shape;
  if (count < MEASURE_EVERY_BEATS || count % MEASURE_EVERY_BEATS === 0) {
    const { onset, end } = traceQrs(leads.first, sample, endSample);
    profile.qrsMs.learn((1000 * (end - onset)) / ANALYSIS_RATE_HZ);
  }
  if (count < MIN_BEATS || profile.qrsMs.mean < LEFT_BLOCK_MS) return 'normal';
  const bluntnessMs = Math.min(
    profile.waveOn(leads.first).bluntnessMs,
    profile.waveOn(leads.second).bluntnessMs,
  );
  if (bluntnessMs >= LEFT_BLOCK_BLUNTNESS_MS) return 'lbbb';
  return profile.qrsMs.mean >= RIGHT_BLOCK_MS ? 'rbbb' : 'normal';
}
