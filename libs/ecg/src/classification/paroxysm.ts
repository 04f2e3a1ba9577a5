import type { FeatureRow } from '../model/feature-row';
import { rateFor, toward } from '../numbers';
import type { Memo } from '../snapshot/memo';

/** It starts with an interval under this share of the sinus one, at over 100 a minute. */
const ABRUPT = 0.8;
const TACHYCARDIA_RR_S = 0.6;

/** It ends when the intervals are back at this share. One long interval may be a missed beat. */
const RECOVERED = 0.87;

/** From here on a longer paroxysm says nothing new. */
const ESTABLISHED_BEATS = 40;
const MEMORY_BEATS = 16;
/** One ectopic or missed beat must not make a regular tachycardia look irregular. */
const MAX_CHANGE = 0.15;

/**
 * Follows a tachycardia that began from one beat to the next, for as long as it lasts. The sinus node
 * speeds up gradually, so such beats are ectopic even after the running means have got used to them.
 */
export class Paroxysm {
  private length = 0;
  private restingRrS = 1;
  private restingSteadiness = 0;
  private lastRrS = 1;
  private jitter = 0;

  get isOn(): boolean {
    return this.length > 0;
  }

  describe(rrS: number, row: FeatureRow): void {
    const { isOn } = this;
    row.startGroup('paroxysm');
    row.put('length', Math.min(ESTABLISHED_BEATS, this.length));
    row.put('overResting', isOn ? rrS / this.restingRrS : 1);
    row.put('jitter', isOn ? this.jitter : 1);
    row.put('restingSteadiness', isOn ? this.restingSteadiness : 0);
  }

  add(rrS: number, sinusS: number, steadiness: number): void {
    const recoveredS = RECOVERED * Math.min(this.restingRrS, TACHYCARDIA_RR_S / ABRUPT);
    const isLong = rrS > recoveredS;
    const wasLong = this.lastRrS > recoveredS;
    if (!this.isOn) {
      this.length = Number(rrS < ABRUPT * sinusS && rrS < TACHYCARDIA_RR_S);
      this.restingRrS = sinusS;
      this.restingSteadiness = steadiness;
      this.jitter = 0;
    } else if (isLong && (wasLong || this.length < MEMORY_BEATS)) {
      this.length = 0;
    } else {
      const change = Math.min(MAX_CHANGE, Math.abs(rrS - this.lastRrS) / rrS);
      this.jitter = toward(this.jitter, change, rateFor(this.length++, MEMORY_BEATS));
    }
    this.lastRrS = rrS;
  }

  remember(memo: Memo): void {
    this.length = memo.number(this.length);
    this.restingRrS = memo.number(this.restingRrS);
    this.restingSteadiness = memo.number(this.restingSteadiness);
    this.lastRrS = memo.number(this.lastRrS);
    this.jitter = memo.number(this.jitter);
  }
}
