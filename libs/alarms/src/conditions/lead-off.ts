import { type Condition, News, tenths } from '../condition';

/** Rides out a brief touch of an electrode, yet comes before an asystole alarm would. */
const DELAY_S = 2;

export const leadOff: Condition = {
  kind: 'lead-off',
  beginsWith: News.Unreadable,
  clearAfterS: 3,
  detect({ signal, step }) {
    if (signal.state !== 'off' || step.endS - signal.sinceS < DELAY_S) return null;
    const durationS = tenths(step.endS - signal.sinceS);
    return {
      onsetS: signal.sinceS,
      reason: `Every lead loose, flat or railed for ${durationS} s`,
      evidence: { durationS },
    };
  },
  persists: ({ signal }) => signal.state === 'off' || signal.state === 'missing',
};
