import { fastRateBpm, meanRateBpm, type RhythmBeat } from '@wardbeat/ecg';
import { type Condition, type Finding, News, RATE_MARGIN_BPM } from '../condition';
import { isSurelyFast, isSurelySlow } from './beyond-doubt';

export const extremeBradycardia: Condition = {
  kind: 'extreme-bradycardia',
  beginsWith: News.Beat,
  clearAfterS: 15,
  detect({ beats }, { extremeBradycardiaBeats: limitBeats, extremeBradycardiaBpm: limitBpm }) {
    for (const beat of beats) {
      const rateBpm = meanRateBpm(beat, limitBeats) ?? limitBpm;
      if (rateBpm < limitBpm && isSurelySlow(beat, limitBeats))
        return finding(beat, Math.floor(rateBpm), limitBeats, limitBpm);
    }
    return null;
  },
  persists: ({ heartRateBpm }, limits) =>
    (heartRateBpm ?? 0) < limits.extremeBradycardiaBpm + RATE_MARGIN_BPM,
};

export const extremeTachycardia: Condition = {
  kind: 'extreme-tachycardia',
  beginsWith: News.Beat,
  clearAfterS: 15,
  detect({ beats }, { extremeTachycardiaBeats: limitBeats, extremeTachycardiaBpm: limitBpm }) {
    for (const beat of beats) {
      // Spares ordinary beats the count: a tachycardia is complete at one of its fast beats.
      if (beat.rr === null || 60 / beat.rr <= limitBpm) continue;
      const rateBpm = fastRateBpm(beat, limitBeats) ?? limitBpm;
      if (isSurelyFast(beat, limitBeats, rateBpm, limitBpm))
        return finding(beat, Math.ceil(rateBpm), limitBeats, limitBpm);
    }
    return null;
  },
  persists: ({ heartRateBpm }, limits) =>
    (heartRateBpm ?? 0) > limits.extremeTachycardiaBpm - RATE_MARGIN_BPM,
};

function finding(last: RhythmBeat, rateBpm: number, limitBeats: number, limitBpm: number): Finding {
  return {
    onsetS: (last.before(limitBeats - 1) ?? last).t,
    reason: `${limitBeats} beats at ${rateBpm}/min (limit ${limitBpm}/min)`,
    evidence: { rateBpm, limitBeats, limitBpm },
  };
}
