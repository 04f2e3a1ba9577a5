import { type Condition, News } from '../condition';

/** A shape seen only once may be a PVC bent by noise. */
const MIN_PVCS_PER_SHAPE = 2;

export const multiformPvc: Condition = {
  kind: 'multiform-pvc',
  beginsWith: News.VentricularBeat,
  clearAfterS: 120,
  detect({ beats, pvcsInLastMinute }) {
    if (beats.at(-1)?.class !== 'V') return null;
    const counts = new Map<number, number>();
    let shapes = 0;
    for (const shapeId of pvcsInLastMinute.shapeIds) {
      const count = (counts.get(shapeId) ?? 0) + 1;
      counts.set(shapeId, count);
      if (shapeId >= 0 && count === MIN_PVCS_PER_SHAPE) shapes++;
    }
    if (shapes < 2) return null;
    return {
      onsetS: pvcsInLastMinute.timesS[0],
      reason: `PVCs of ${shapes} different shapes in the last minute`,
      evidence: { shapes },
    };
  },
};
