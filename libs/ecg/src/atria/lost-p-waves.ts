import type { Beat } from '../ticks';
import type { KnownPWaves } from './blocked-p-waves';
import type { PFit, PWaveTemplate } from './p-wave-template';

/** A P wave that is too small to see proves nothing, so the known one must have been this alike. */
const CLEAR_LIKENESS = 0.8;
/** From this match the classifier has seen the usual P wave, and there is no need to look. */
const PLAIN_MATCH = 0.7;
/** What is left of the P wave at most, and how busy its place may be, against its size. */
const LOST = { share: 0.3, unrest: 1.3 };
/** A wave this like it, this near to its place, is the P wave at another PR interval. */
const MOVED = { beforeS: 0.1, afterS: 0.05, match: 0.8, gain: 0.5 };
const SHORTEST_RR_S = 0.6;
const STEADY_SHARE = 0.06;
const BEATS = { toBegin: 5, toEnd: 3 };

/** Follows runs of steady beats, of the patient's own shape, that lack the clear P wave which it had before. */
export class LostPWaves {
  /** The first beat of such a rhythm, while it lasts. */
  sinceS: number | null = null;
  /** The first beat after the latest one. */
  endedS = -Infinity;
  private runFromS = NaN;
  /** The beats in a row that speak for a change. */
  private contrary = 0;
  private lastRrS = NaN;

  add(beat: Beat, known: KnownPWaves | null): void {
    const { t, rr } = beat.event;
    const isOn = this.sinceS !== null;
    // The first escape beat comes after a pause, and the second sets the pace.
    const isSteady = rr !== null && Math.abs(rr - this.lastRrS) < STEADY_SHARE * rr;
    const keepsTime = isSteady || (!isOn && this.contrary < 2);
    this.lastRrS = rr ?? NaN;
    // The classifier soon takes whatever comes before the beats for the usual P wave.
    const isWorthALook = isOn || this.contrary > 0 || beat.pWaveMatch < PLAIN_MATCH;
    const isLost = keepsTime && isWorthALook && known !== null && lacksPWave(beat, known);
    if (isLost === isOn) {
      this.contrary = 0;
      return;
    }
    if (this.contrary++ === 0) this.runFromS = t;
    if (this.contrary < (isOn ? BEATS.toEnd : BEATS.toBegin)) return;
    if (isOn) this.endedS = this.runFromS;
    this.sinceS = isOn ? null : this.runFromS;
    this.contrary = 0;
  }

  forget(): void {
    this.sinceS = null;
    this.contrary = 0;
  }
}

function lacksPWave({ event, isOfFamiliarShape }: Beat, known: KnownPWaves): boolean {
  if (known.likeness < CLEAR_LIKENESS || !isOfFamiliarShape) return false;
  if ((event.class !== 'N' && event.class !== 'S') || (event.rr ?? 0) < SHORTEST_RR_S) return false;
  const atS = event.t - known.first.leadS;
  const other = known.secondLikeness < CLEAR_LIKENESS ? known.first : known.second;
  const first = known.first.fitAt(atS);
  const share = (shareOf(first) + shareOf(other.fitAt(atS))) / 2;
  if (share >= LOST.share || first.gain >= LOST.unrest) return false;
  return !hasMoved(known.first, atS) && !hasMoved(other, atS);
}

function shareOf({ match, gain }: PFit): number {
  return match * Math.min(1, gain);
}

function hasMoved(template: PWaveTemplate, atS: number): boolean {
  const { match, gain } = template.fitAt(template.bestBetween(atS - MOVED.beforeS, atS + MOVED.afterS));
  return match > MOVED.match && gain > MOVED.gain;
}
