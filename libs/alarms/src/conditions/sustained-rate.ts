import { type Condition, News, RATE_MARGIN_BPM } from '../condition';
import { isSurelyFast, isSurelySlow } from './beyond-doubt';

const SIDES = {
  bradycardia: { limit: 'bradycardiaBpm', sign: -1, word: 'under' },
  tachycardia: { limit: 'tachycardiaBpm', sign: 1, word: 'over' },
} as const;

/** About as many as the heart rate is taken from. */
const SURE_BEATS = { fast: 13, slow: 5 };

/** The heart rate stays beyond a limit. Each bed needs its own, as it remembers since when. */
export function sustainedRate(kind: keyof typeof SIDES): Condition {
  const { limit, sign, word } = SIDES[kind];
  let beyondSinceS: number | null = null;
  let checkedS = 0;
  return {
    kind,
    beginsWith: News.Beat,
    clearAfterS: 30,
    detect({ beats, heartRateBpm, step }, limits) {
      if (beats.length === 0) return null;
      const { [limit]: limitBpm, heartRateS: limitS } = limits;
      // Time without beats, or with the alarm open, says nothing about the rate.
      if (step.endS - checkedS > limitS) beyondSinceS = null;
      checkedS = step.endS;
      const rateBpm = Math.round(heartRateBpm ?? limitBpm);
      if (sign * (rateBpm - limitBpm) <= 0) return (beyondSinceS = null);
      beyondSinceS ??= step.endS;
      const durationS = Math.floor(step.endS - beyondSinceS);
      if (durationS < limitS) return null;
      const last = beats[beats.length - 1];
      const isSure =
        sign > 0
          ? isSurelyFast(last, SURE_BEATS.fast, rateBpm, limitBpm)
          : isSurelySlow(last, SURE_BEATS.slow);
      if (!isSure) return null;
      return {
        onsetS: beyondSinceS,
        reason: `Heart rate ${rateBpm}/min, ${word} ${limitBpm}/min for ${durationS} s (limit ${limitS} s)`,
        evidence: { rateBpm, limitBpm, durationS, limitS },
      };
    },
    persists: ({ heartRateBpm }, limits) => sign * ((heartRateBpm ?? 0) - limits[limit]) > -RATE_MARGIN_BPM,
  };
}
