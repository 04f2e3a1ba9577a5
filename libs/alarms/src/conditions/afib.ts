import { type Condition, News } from '../condition';

export const afib: Condition = {
  kind: 'afib',
  beginsWith: News.Beat,
  clearAfterS: 60,
  detect({ af, beats, step }, { afibS: limitS, flutterS, disabled }) {
    const durationS = Math.floor(step.endS - af.sinceS);
    if (beats.length === 0 || !af.present || af.inDoubt || durationS < limitS) return null;
    // Plain flutter is left to its own alarm, if that comes as soon.
    if (step.atria.isPlainFlutter && flutterS <= limitS && !disabled.includes('flutter')) return null;
    const certaintyPercent = Math.min(99, Math.round(100 * af.probability));
    return {
      onsetS: af.sinceS,
      reason: `Irregular beats without steady P waves for ${durationS} s (limit ${limitS} s), ${certaintyPercent}% certain`,
      evidence: { durationS, limitS, certaintyPercent },
    };
  },
  persists: ({ af }) => af.present !== false,
};
