import { type Condition, News, tenths } from '../condition';

export const vfib: Condition = {
  kind: 'vfib',
  beginsWith: News.Fibrillation,
  clearAfterS: 10,
  detect({ fibrillation }, { vfibS: limitS }) {
    if (fibrillation?.sight !== 'waves' || fibrillation.durationS < limitS) return null;
    const durationS = tenths(fibrillation.durationS);
    const wavesPerMinute = Math.round(fibrillation.wavesPerMinute);
    return {
      onsetS: fibrillation.onsetS,
      reason: `Fibrillation or flutter at ${wavesPerMinute}/min for ${durationS} s (limit ${limitS} s)`,
      evidence: { wavesPerMinute, durationS, limitS },
    };
  },
  // It is over when an organised rhythm has come, or when the asystole alarm has taken over.
  persists: ({ fibrillation, silence }, { asystoleS }) =>
    fibrillation !== null && (silence?.durationS ?? 0) < asystoleS,
};
