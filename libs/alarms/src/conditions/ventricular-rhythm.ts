import { meanRateBpm } from '@wardbeat/ecg';
import { type Condition, News } from '../condition';

/** Ventricular beats that go on, too slowly for `vtach`. The slowest are too far apart to make a run. */
export const ventricularRhythm: Condition = {
  kind: 'ventricular-rhythm',
  beginsWith: News.VentricularBeat,
  clearAfterS: 30,
  detect({ beats }, { ventricularRhythmBeats: limitBeats, vtachBpm: limitBpm }) {
    const last = beats.at(-1);
    const first = last?.before(limitBeats - 1);
    if (!last || !first) return null;
    for (let beat = first.number; beat <= last.number; beat++)
      if (!last.history.isVentricular(beat)) return null;
    const rateBpm = Math.round(meanRateBpm(last, limitBeats) ?? 0);
    if (rateBpm > limitBpm) return null;
    return {
      onsetS: first.t,
      reason: `${limitBeats} ventricular beats at ${rateBpm}/min (limit ${limitBeats} at ${limitBpm}/min or less)`,
      evidence: { rateBpm, limitBeats, limitBpm },
    };
  },
};
