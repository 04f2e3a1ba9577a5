import { type Condition, News, tenths } from '../condition';

function silence(kind: 'asystole' | 'pause', clearAfterS: number): Condition {
  const limit = `${kind}S` as const;
  return {
    kind,
    beginsWith: News.Silence,
    clearAfterS,
    detect({ silence: spell }, limits) {
      if (!spell || spell.durationS < limits[limit]) return null;
      const [durationS, limitS] = [tenths(spell.durationS), limits[limit]];
      return {
        onsetS: spell.onsetS,
        reason: `No beat on any lead for ${durationS} s (limit ${limitS} s)`,
        evidence: { durationS, limitS },
      };
    },
  };
}

/** It is held for longer than the longest limit, so that a lone beat in a standstill does not end it. */
export const asystole = silence('asystole', 10);
export const pause = silence('pause', 30);
