import { type Condition, News, tenths } from '../condition';

/** A gap within the stream. A stream that stops has no steps: the service's clock watches for that. */
export const noSignal: Condition = {
  kind: 'no-signal',
  beginsWith: News.Unreadable,
  clearAfterS: 2,
  detect({ signal, step }, { noSignalS: limitS }) {
    if (signal.state !== 'missing' || step.endS - signal.sinceS < limitS) return null;
    const durationS = tenths(step.endS - signal.sinceS);
    return {
      onsetS: signal.sinceS,
      reason: `No samples for ${durationS} s (limit ${limitS} s)`,
      evidence: { durationS, limitS },
    };
  },
  persists: ({ signal }) => signal.state === 'missing',
};
