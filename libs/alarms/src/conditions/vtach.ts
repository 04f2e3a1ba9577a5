import { type Condition, News, RATE_MARGIN_BPM } from '../condition';
import { findFastRun } from './fast-run';

export const vtach: Condition = {
  kind: 'vtach',
  beginsWith: News.Run,
  clearAfterS: 15,
  detect: ({ runs }, limits) => findFastRun(runs, 'V', limits.vtachBeats, limits.vtachBpm),
  // An analysis that starts in a tachycardia learns it as the normal beat, so only the rate can show its end.
  persistsAfterRestart: ({ heartRateBpm }, limits) => (heartRateBpm ?? 0) > limits.vtachBpm - RATE_MARGIN_BPM,
};
