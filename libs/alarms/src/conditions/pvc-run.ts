import { meanRateBpm } from '@wardbeat/ecg';
import { type Condition, News } from '../condition';
import { vtach } from './vtach';

export const pvcRun: Condition = {
  kind: 'pvc-run',
  beginsWith: News.Run,
  clearAfterS: 60,
  detect(tick, limits) {
    const { pvcRunBeats: limitBeats, vtachBeats } = limits;
    for (const { class: origin, beats, ended, lastBeat, onsetS } of tick.runs) {
      // A short run that goes on may yet become ventricular tachycardia.
      if (origin !== 'V' || beats < limitBeats || (!ended && beats < vtachBeats)) continue;
      if (vtach.detect(tick, limits) && !limits.disabled.includes('vtach')) continue;
      const rateBpm = Math.round(meanRateBpm(lastBeat, limitBeats) ?? 0);
      return {
        onsetS,
        reason: `${beats} ventricular beats in a row at ${rateBpm}/min (limit ${limitBeats})`,
        evidence: { beats, rateBpm, limitBeats },
      };
    }
    return null;
  },
};
