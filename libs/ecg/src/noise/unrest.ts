import type { Draft } from '../classification/beat-describer';
import { levelOf } from '../detection/peak-finder';
import { clamp, toward } from '../numbers';
import { weigh } from '../shapes/lead-pair';
import type { Memo } from '../snapshot/memo';
import type { Ventricles } from '../ventricles/ventricles';

/** The floor as a share of the QRS height. */
const RESTLESS_FROM = 0.16;
const LEVEL_RATE = 0.3;

/** The detector's log odds, from which it has no doubt of a beat. */
export const SURE_LOG_ODDS = 2.5;
const DOUBT_RATE = 0.1;
const INTERVAL_RATE = 0.15;
const MAX_INTERVAL_JUMP = 1.3;
const RECENT_RATE = 0.3;
const MAX_CHANGE = 0.3;
const ECTOPY_MEMORY_BEATS = 200;

/**
 * How much noise lies between the patient's own beats. It is measured at those alone: a ventricular rhythm
 * never rests either, and must not be doubted for that.
 */
export class Unrest {
  level = 0;
  /** The share of the recent complexes that the detector was unsure of. */
  doubt = 0;
  /** The usual interval between two beats that it was sure of. */
  sureRrS = 0.8;
  /** The share of ventricular beats while the signal was calm. */
  calmEctopy = 0;
  /** The detector's log odds of the last complex that was taken for a beat. */
  lastLogOdds = 0;
  /** The interval before that complex, and the mean change from one to the next: noise keeps no time. */
  lastRrS = 0.8;
  unsteadiness = 0;
  /** The share of the recent beats that had the shape of the one before. */
  sameness = 1;
  private lastShapeId = -1;

  get isRestless(): boolean {
    return this.level >= RESTLESS_FROM;
  }

  /** Takes note of a complex as soon as it is described. */
  see({ complex, isDominant }: Draft, { isSuspect, fibrillation }: Ventricles): void {
    const { leads, shape, logOdds } = complex;
    this.doubt = toward(this.doubt, Number(logOdds < SURE_LOG_ODDS), DOUBT_RATE);
    if (isSuspect || fibrillation) return;
    if (!shape.isEstablished || shape.isVentricular || !(isDominant || shape.isUsual)) return;
    const { first, second } = leads;
    const noise = weigh(leads, first.floor / levelOf(first), second.floor / levelOf(second));
    this.level = toward(this.level, Math.min(1, noise), LEVEL_RATE);
  }

  /** Takes note of one that has turned out to be a beat. */
  learn({ complex: { rrS, logOdds, shape } }: Draft, isVentricular: boolean): void {
    if (rrS !== null && Math.min(logOdds, this.lastLogOdds) >= SURE_LOG_ODDS) {
      const jump = clamp(rrS / this.sureRrS, 1 / MAX_INTERVAL_JUMP, MAX_INTERVAL_JUMP);
      this.sureRrS *= toward(1, jump, INTERVAL_RATE);
    }
    this.lastLogOdds = logOdds;
    this.sameness = toward(this.sameness, Number(shape.id === this.lastShapeId), RECENT_RATE);
    this.lastShapeId = shape.id;
    if (rrS !== null) {
      const change = Math.min(MAX_CHANGE, Math.abs(rrS / this.lastRrS - 1));
      this.unsteadiness = toward(this.unsteadiness, change, RECENT_RATE);
      this.lastRrS = rrS;
    }
    if (this.isRestless) return;
    shape.calmCount++;
    this.calmEctopy = toward(this.calmEctopy, Number(isVentricular), 1 / ECTOPY_MEMORY_BEATS);
  }

  /** The noise is not kept: it must show itself again. */
  remember(memo: Memo): void {
    this.sureRrS = memo.number(this.sureRrS);
    this.calmEctopy = memo.number(this.calmEctopy);
  }
}
