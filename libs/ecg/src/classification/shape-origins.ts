import type { Complex } from '../detection/complex';
import { clamp } from '../numbers';
import type { Shape } from '../shapes/shape';
import { FAST_RR_S, type Ventricles } from '../ventricles/ventricles';
import type { Verdict } from './verdict';

/** A tachycardia may yet turn out to be ventricular, so its beats earn little. */
const TRUST = { conducted: 1, fast: 0.2, ventricular: -2, most: 30 };
const MOST_STANDING = 90;

/**
 * After this many ventricular beats of one shape, the classifier may not get used to them. Slow ones count only
 * without a P wave, and it gets used to those sooner.
 */
const SUSTAINED_BEATS = { fast: 20, slow: 5 };

/** Learns from the verdicts on their beats which shapes are normal, and which is that of a tachycardia. */
export class ShapeOrigins {
  private runShape: Shape | undefined;
  private runLength = 0;

  /** True if that changes what the shape is taken for. */
  learn({ shape, rrS }: Complex, verdict: Verdict, { isSuspect, isConducted }: Ventricles): boolean {
    const { isUsual, isVentricular } = shape;
    const isFast = rrS !== null && rrS < FAST_RR_S;
    const isEctopic = verdict.class === 'V' || verdict.class === 'F';
    if (!isSuspect && verdict.label !== 'unknown') {
      const change = isEctopic ? TRUST.ventricular : isFast ? TRUST.fast : TRUST.conducted;
      if (isConducted) shape.trust = clamp(shape.trust + change, 0, TRUST.most);
      shape.standing = clamp(shape.standing + (isEctopic ? TRUST.ventricular : 1), 0, MOST_STANDING);
    }
    this.runLength = !((isFast || shape.lacksPWave) && verdict.class === 'V')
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
