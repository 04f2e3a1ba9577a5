import { type Condition, News } from '../condition';

export const couplet: Condition = {
  kind: 'couplet',
  beginsWith: News.Run,
  clearAfterS: 120,
  detect({ runs }) {
    for (const { class: origin, beats, ended, lastBeat, onsetS } of runs) {
      if (origin !== 'V' || beats !== 2 || !ended) continue;
      const intervalMs = Math.round(1000 * (lastBeat.t - onsetS));
      return { onsetS, reason: `Two PVCs in a row, ${intervalMs} ms apart`, evidence: { intervalMs } };
    }
    return null;
  },
};
