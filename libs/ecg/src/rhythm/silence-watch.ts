import { rangeMv } from '../signal/ring-reading';
import type { Memo } from '../snapshot/memo';
import { ANALYSIS_RATE_HZ, type BeatTick, type Lead, TICK_S } from '../ticks';
import { KnownBeats } from './known-beats';
import type { Spell } from './rhythm-tick';

/** Shorter gaps between beats are of no interest to any alarm. */
const MIN_SILENCE_S = 1.5;
/** No second complex can start this close to a beat. */
const REFRACTORY_S = 0.3;
const SUSPECT_FLAT_S = 0.5;
const SETTLED_FLAT_S = 1;
/** When the signal starts or returns, it takes this long to tell silence from fibrillation. */
const FIRST_LOOK_S = 3.5;
/** Then, and in a ventricular rhythm, waves larger than any P wave may be beats that the detector has yet to find. */
const BUSY_S = 9;
const BUSY_MV = 0.5;
const BUSY_REACH = ANALYSIS_RATE_HZ / 2;
/** A shorter lull in fibrillation is the recovery of the amplifier, or a fine stretch. */
const FIBRILLATION_GONE_S = 5;
/** The classifier holds a beat until the next one, so it is never more than this many behind. */
const REMEMBERED_P_WAVES = 4;

/** Times the stretches of live signal in which no lead shows a beat. */
export class SilenceWatch {
  silence: Spell | null = null;
  /** The waveform shows beats since the last one that was detected. */
  beatsAreHidden = false;
  /** The latest detections that are no beats. */
  readonly pWavesS = new Array<number>(REMEMBERED_P_WAVES).fill(NaN);
  private readonly known = new KnownBeats();
  private lastQrsS = NaN;
  private quietSinceS = NaN;
  private followsBeat = false;
  private scannedS = 0;

  /** `judgeable` is false while the signal is lost, fibrillating, or noisy for more than a moment. */
  update(step: BeatTick, judgeable: boolean): void {
    if (Number.isNaN(this.quietSinceS)) this.quietSinceS = step.endS - TICK_S;
    if (step.leadsChanged) this.known.followLeads();
    const beatS = this.newBeatS(step);
    const silence = judgeable ? this.silenceUntil(beatS ?? step.searchedS, beatS !== null, step) : null;
    this.silence = silence && this.isSure(silence, step) ? silence : null;
    if (beatS !== null) {
      this.quietSinceS = Math.max(this.quietSinceS, beatS);
      this.beatsAreHidden = false;
      this.followsBeat = true;
    }
    if (!judgeable) {
      this.known.forget();
      this.quietSinceS = step.endS;
      this.followsBeat = false;
    }
  }

  remember(memo: Memo): void {
    this.known.remember(memo);
  }

  /** Noise, a flat input or waves may turn out to be something else: the count goes on, but the verdict waits. */
  private isSure({ durationS }: Spell, step: BeatTick): boolean {
    const { fibrillation, isSuspect } = step.ventricles;
    if (!this.followsBeat && durationS < FIRST_LOOK_S) return false;
    if ((!this.followsBeat || isSuspect) && durationS < BUSY_S && isBusy(step)) return false;
    if (fibrillation && durationS < FIBRILLATION_GONE_S) return false;
    return fibrillation?.sight !== 'waves' && step.leads.some(isClear);
  }

  private newBeatS(step: BeatTick): number | null {
    const { lastQrsS } = step;
    if (lastQrsS === null || lastQrsS === this.lastQrsS) return null;
    this.lastQrsS = lastQrsS;
    if (this.known.accept(step, lastQrsS)) return lastQrsS;
    this.pWavesS.shift();
    this.pWavesS.push(lastQrsS);
    return null;
  }

  private silenceUntil(endS: number, endsInBeat: boolean, step: BeatTick): Spell | null {
    if (endS - this.quietSinceS < MIN_SILENCE_S) return null;
    this.scannedS = Math.max(this.scannedS, this.quietSinceS + REFRACTORY_S);
    const scanToS = endsInBeat || step.last ? endS - REFRACTORY_S : endS;
    for (; this.scannedS + TICK_S <= scanToS; this.scannedS += TICK_S) {
      const hiddenS = this.known.findIn(step, this.scannedS, this.scannedS + TICK_S);
      if (hiddenS === null) continue;
      this.quietSinceS = hiddenS;
      this.beatsAreHidden = true;
    }
    const durationS = endS - this.quietSinceS;
    return durationS < MIN_SILENCE_S ? null : { onsetS: this.quietSinceS, durationS };
  }
}

function isClear({ state, flatS, isAtRest }: Lead): boolean {
  return state === 'usable' && (flatS < SUSPECT_FLAT_S || (isAtRest && flatS >= SETTLED_FLAT_S));
}

function isBusy({ leads, endSample }: BeatTick): boolean {
  return leads.some(
    ({ filteredMv }) => rangeMv(filteredMv, endSample - 1 - BUSY_REACH, BUSY_REACH) > BUSY_MV,
  );
}
