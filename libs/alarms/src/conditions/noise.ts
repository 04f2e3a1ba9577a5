import { TICK_S } from '@wardbeat/ecg';
import { type Condition, News, tenths } from '../condition';

export const noise: Condition = {
  kind: 'noise',
  beginsWith: News.Unreadable,
  clearAfterS: 10,
  detect({ signal: { state, sinceS, unreadable }, step }, { noiseS: limitS }) {
    if (!unreadable || unreadable.durationS < limitS || state === 'usable') return null;
    // A steady lead-off or gap has its own alarm. One that comes and goes would otherwise have none.
    if (state !== 'noisy' && step.endS - sinceS > TICK_S) return null;
    const durationS = tenths(unreadable.durationS);
    return {
      onsetS: unreadable.onsetS,
      reason: `No lead readable for ${durationS} s (limit ${limitS} s)`,
      evidence: { durationS, limitS },
    };
  },
  persists: ({ signal }) => signal.unreadable !== null,
};
