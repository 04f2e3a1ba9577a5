import { type Condition, News } from '../condition';

/** The count must fall to this share of the limit for the alarm to end. */
const CLEARING_SHARE = 0.7;

export const pvcRate: Condition = {
  kind: 'pvc-rate',
  beginsWith: News.Beat,
  clearAfterS: 60,
  detect({ pvcsInLastMinute }, { pvcPerMinute: limit }) {
    const pvcs = pvcsInLastMinute.timesS.length;
    if (pvcs <= limit) return null;
    return {
      onsetS: pvcsInLastMinute.timesS[0],
      reason: `${pvcs} PVCs in the last minute (limit ${limit})`,
      evidence: { pvcs, limit },
    };
  },
  persists: ({ pvcsInLastMinute }, limits) =>
    pvcsInLastMinute.timesS.length > CLEARING_SHARE * limits.pvcPerMinute,
};
