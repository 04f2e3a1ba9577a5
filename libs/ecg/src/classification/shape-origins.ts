import type { Complex } from '../detection/complex';
import { clamp } from '../numbers';
import type { Shape } from '../shapes/shape';
import { FAST_RR_S, type Ventricles } from '../ventricles/ventricles';
import type { ShapeProfile } from './shape-profile';
import type { Verdict } from './verdict';

/** A tachycardia may yet turn out to be ventricular, so its beats earn little. */
const TRUST = { conducted: 1, fast: 0.2, ventricular: -2, most: 30 };
const MOST_STANDING = 90;

/** After this many ventricular beats of one shape, the classifier may not get used to them, as it soon does to slow ones. */
const SUSTAINED_BEATS = { fast: 20, slow: 5 };

const WIDER = 1.2;
const MUCH_WIDER = 1.6;
const FASTER = 0.85;
/** A supraventricular tachycardia changes the outline a little, but still matches this well. */
const SAME_ORIGIN_MATCH = 0.75;
const P_MATCH = { clear: 0.7, none: 0.35 };

/**
 * A tachycardia is wider than the dominant beat, or faster and unlike it: `match` is their correlation. A slow
 * rhythm is wider, and has lost the P wave.
 */
export function looksEctopic(
  { rrS, leads }: Complex,
  profile: ShapeProfile,
  dominant: ShapeProfile,
  match: number,
  pWavePresence: number,
): boolean {
  if (profile === dominant) return false;
  const isWider = profile.widthMs(leads) > WIDER * dominant.widthMs(leads);
  if (rrS === null || rrS < FAST_RR_S)
    return isWider || (match < SAME_ORIGIN_MATCH && (rrS ?? 0) < FASTER * dominant.rrS.mean);
  return (
    isWider &&
    dominant.pWaveMatch.mean > P_MATCH.clear &&
    Math.min(profile.pWaveMatch.mean, pWavePresence) < P_MATCH.none
  );
}

/** The model goes by early beats, and is unsure of a slow ventricular rhythm however wide it is. */
export function looksIdioventricular(
  { rrS, leads, shape }: Complex,
  profile: ShapeProfile,
  dominant: ShapeProfile,
): boolean {
  const isSlow = rrS !== null && rrS >= FAST_RR_S;
  return (
    shape.looksEctopic &&
    shape.isProven &&
    isSlow &&
    profile.widthMs(leads) > MUCH_WIDER * dominant.widthMs(leads)
  );
}

/** Learns from the verdicts on their beats which shapes are normal, and which is that of a tachycardia. */
export class ShapeOrigins {
  private runShape: Shape | undefined;
  private runLength = 0;

  /** True if that changes what the shape is taken for. */
  learn(
    { shape, rrS }: Complex,
    verdict: Verdict,
    { isSuspect, isConducted, isPlainlyConducted }: Ventricles,
  ): boolean {
    const { isUsual, isVentricular } = shape;
    const isFast = rrS !== null && rrS < FAST_RR_S;
    const isEctopic = verdict.class === 'V' || verdict.class === 'F';
    if (!isSuspect && verdict.label !== 'unknown') {
      const change = isEctopic ? TRUST.ventricular : isFast ? TRUST.fast : TRUST.conducted;
      if (isConducted) shape.trust = clamp(shape.trust + change, 0, TRUST.most);
      shape.standing = clamp(shape.standing + (isEctopic ? TRUST.ventricular : 1), 0, MOST_STANDING);
    }
    this.runLength = !(shape.looksEctopic && !isPlainlyConducted && verdict.class === 'V')
      ? 0
      : shape === this.runShape
        ? this.runLength + 1
        : 1;
    this.runShape = shape;
    if (this.runLength >= (isFast ? SUSTAINED_BEATS.fast : SUSTAINED_BEATS.slow) && !shape.isUsual)
      shape.isVentricular = true;
    return shape.isUsual !== isUsual || shape.isVentricular !== isVentricular;
  }
}
