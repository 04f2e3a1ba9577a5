import { type Condition, News } from '../condition';

export const flutter: Condition = {
  kind: 'flutter',
  beginsWith: News.Beat,
  clearAfterS: 60,
  detect({ af, beats, step }, { flutterS: limitS }) {
    const { finding, isPlainFlutter } = step.atria;
    if (beats.length === 0 || finding?.rhythm !== 'flutter') return null;
    if (af.present !== false && !isPlainFlutter) return null;
    const onsetS = isPlainFlutter ? finding.sinceS : Math.max(finding.sinceS, af.sinceS);
    const durationS = Math.floor(step.endS - onsetS);
    if (durationS < limitS) return null;
    return {
      onsetS,
      reason: `Regular flutter waves between the beats for ${durationS} s (limit ${limitS} s)`,
      evidence: { durationS, limitS },
    };
  },
  persists: ({ step }) => (step.atria.finding?.rhythm ?? 'flutter') === 'flutter',
};
