import { logistic } from '@wardbeat/learn';
import { clamp } from '../../numbers';
import type { AfStatus } from '../rhythm-tick';
import type { Stretch } from './rr-window';

/** The summed log odds at which the state is settled; twice this much changes it. */
const SETTLED_LOG_ODDS = 8;
const LIKELY_LOG_ODDS = 6;
/** No single window may outweigh its neighbours by more. */
const MAX_LOG_ODDS = 4;
/** A short recording gets no second look, so at the start a doubt counts for AF. */
const PRIOR_LOG_ODDS = 2;

/**
 * Turns the verdicts on successive stretches into episodes with back-dated ends.
 *
 * This is Viterbi decoding of two states with a fixed cost for a change, which reduces to a running sum
 * between two bounds. On reaching the far bound the state changes, as of when the sum left the near one.
 */
export class AfEpisodes implements AfStatus {
  present: boolean | null = null;
  sinceS = 0;
  inDoubt = false;
  probability = 0;
  private sum = PRIOR_LOG_ODDS;
  private unsettledSinceS: number | null = null;
  private unsettledS = 0;

  constructor(private readonly onSettled?: (af: boolean, durationS: number) => void) {}

  add(logOdds: number, { fromS, toS, steps }: Stretch): void {
    this.probability = logistic(logOdds);
    this.unsettledSinceS ??= fromS;
    this.unsettledS += toS - fromS;
    this.sum += steps * clamp(logOdds, -MAX_LOG_ODDS, MAX_LOG_ODDS);
    if (Math.abs(this.sum) >= SETTLED_LOG_ODDS) this.settle();
    else this.inDoubt = true;
  }

  /** The rhythm has been out of sight for so long that it needs a new verdict, though it is most likely as it was. */
  forget(): void {
    this.present = this.unsettledSinceS = null;
    this.inDoubt = false;
    this.sum = clamp(this.sum, -LIKELY_LOG_ODDS, LIKELY_LOG_ODDS);
    this.unsettledS = 0;
  }

  /** Takes the likelier state, without waiting for more evidence. */
  settle(): void {
    if (this.unsettledSinceS === null) return;
    const present = this.sum > 0;
    if (present !== this.present) this.sinceS = this.unsettledSinceS;
    this.present = present;
    this.inDoubt = false;
    this.sum = present ? SETTLED_LOG_ODDS : -SETTLED_LOG_ODDS;
    this.onSettled?.(present, this.unsettledS);
    this.unsettledSinceS = null;
    this.unsettledS = 0;
  }
}
