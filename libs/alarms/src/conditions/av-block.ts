import { BLOCK_WINDOW_S } from '@wardbeat/ecg';
import { type Condition, News } from '../condition';

export const avBlock: Condition = {
  kind: 'av-block',
  beginsWith: News.Beat,
  clearAfterS: 30,
  detect({ af, step }, { avBlockWaves: limit }) {
    const { blockedS } = step.atria;
    // Fibrillatory waves can look like any P wave.
    if (blockedS.length < limit || af.present) return null;
    return {
      onsetS: blockedS[0],
      reason: `${blockedS.length} P waves without a QRS complex within ${BLOCK_WINDOW_S} s (limit ${limit})`,
      evidence: { blocked: blockedS.length, limit },
    };
  },
};
