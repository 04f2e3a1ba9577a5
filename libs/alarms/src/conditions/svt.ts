import { type Condition, News, RATE_MARGIN_BPM } from '../condition';
import { findFastRun } from './fast-run';

export const svt: Condition = {
  kind: 'svt',
  beginsWith: News.Run,
  clearAfterS: 30,
  // Early beats in atrial fibrillation are not ectopic.
  detect: ({ runs, af }, limits) =>
    af.present ? null : findFastRun(runs, 'S', limits.svtBeats, limits.svtBpm),
  // In a sustained tachycardia no beat looks early any more, so the rate alone keeps the alarm open.
  persists: (tick, limits) =>
    (tick.heartRateBpm ?? 0) > limits.svtBpm - RATE_MARGIN_BPM || svt.detect(tick, limits) !== null,
};
