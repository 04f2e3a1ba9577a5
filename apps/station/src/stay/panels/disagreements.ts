import type { BeatClass, ReferenceBeat } from '@wardbeat/protocol';

/** The window of ANSI/AAMI EC57. */
const SAME_BEAT_MS = 150;

/** A class is left out on the side that has no beat there. */
export interface Disagreement {
  t: number;
  ours?: BeatClass;
  reference?: BeatClass;
}

/** Both lists are in order of time. A beat pairs with the nearer of two that are in reach. */
export function disagreementsOf(
  ours: readonly ReferenceBeat[],
  reference: readonly ReferenceBeat[],
): Disagreement[] {
  const found: Disagreement[] = [];
  let [o, r] = [0, 0];
  const apartMs = (own: number, other: number): number =>
    Math.abs((ours[own]?.t ?? Infinity) - (reference[other]?.t ?? -Infinity));
  while (o < ours.length || r < reference.length) {
    const isOursFirst = (ours[o]?.t ?? Infinity) < (reference[r]?.t ?? Infinity);
    const nextApartMs = isOursFirst ? apartMs(o + 1, r) : apartMs(o, r + 1);
    if (apartMs(o, r) <= Math.min(SAME_BEAT_MS, nextApartMs)) {
      const [own, other] = [ours[o++], reference[r++]];
      if (own.class !== other.class) found.push({ t: own.t, ours: own.class, reference: other.class });
    } else if (isOursFirst) {
      found.push({ t: ours[o].t, ours: ours[o++].class });
    } else {
      found.push({ t: reference[r].t, reference: reference[r++].class });
    }
  }
  return found;
}
