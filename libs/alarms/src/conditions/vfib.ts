import { type Condition, News, tenths } from '../condition';

export const vfib: Condition = {
  kind: 'vfib',
  beginsWith: News.Fibrillation,
  clearAfterS: 10,
  detect({ fibrillation }, { vfibS: limitS }) {
    if (!fibrillation || fibrillation.durationS < limitS) return null;
    const durationS = tenths(fibrillation.durationS);
    const wavesPerMinute = Math.round(fibrillation.wavesPerMinute);
    return {
      onsetS: fibrillation.onsetS,
      reason: `Fibrillation or flutter at ${wavesPerMinute}/min for ${durationS} s (limit ${limitS} s)`,
      evidence: { wavesPerMinute, durationS, limitS },
    };
  },
  persists: ({ fibrillation }) => fibrillation !== null,
};
