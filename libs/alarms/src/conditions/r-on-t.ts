import { type Condition, News } from '../condition';

/** The PVC hides the end of the T wave, so QT is estimated from the rate by Bazett's formula. */
const USUAL_QTC_MS = 420;
/** A PVC within this share of the QT interval falls on the T wave. */
const VULNERABLE_SHARE = 0.85;

export const rOnT: Condition = {
  kind: 'r-on-t',
  beginsWith: News.VentricularBeat,
  clearAfterS: 120,
  detect({ beats, heartRateBpm }) {
    for (const { class: origin, rr, previous, t } of beats) {
      if (origin !== 'V' || previous?.class !== 'N' || rr === null || heartRateBpm === null) continue;
      const qtMs = Math.round(USUAL_QTC_MS * Math.sqrt(60 / heartRateBpm));
      const couplingMs = Math.round(1000 * rr);
      if (couplingMs > VULNERABLE_SHARE * qtMs) continue;
      return {
        onsetS: t,
        reason: `A PVC ${couplingMs} ms after the beat before, within its expected QT of ${qtMs} ms`,
        evidence: { couplingMs, qtMs },
      };
    }
    return null;
  },
};
