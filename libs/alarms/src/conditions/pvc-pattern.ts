import type { PvcPattern } from '@wardbeat/ecg';
import { type Condition, News } from '../condition';

function pvcPattern(kind: PvcPattern['rhythm'], everyNth: string): Condition {
  return {
    kind,
    beginsWith: News.VentricularBeat,
    clearAfterS: 60,
    detect({ pvcPattern: pattern }, { patternCycles: limitCycles }) {
      if (pattern?.rhythm !== kind || pattern.cycles < limitCycles) return null;
      return {
        onsetS: pattern.onsetS,
        reason: `Every ${everyNth} beat a PVC for ${pattern.cycles} cycles (limit ${limitCycles})`,
        evidence: { cycles: pattern.cycles, limitCycles },
      };
    },
  };
}

export const bigeminy = pvcPattern('bigeminy', 'second');
export const trigeminy = pvcPattern('trigeminy', 'third');
