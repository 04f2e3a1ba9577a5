import type { BeatEvent, Rhythm, RhythmEvent } from '@wardbeat/protocol';
import { BLOCKED_P_WAVES } from '../atria/atria';
import { isEstablished } from '../ventricles/ventricles';
import { meanRateBpm } from './heart-rate';
import type { EctopicRun, RhythmTick } from './rhythm-tick';

/* Rhythm names follow the usual definitions, whatever a bed's alarm limits are. */
const ASYSTOLE_S = 4;
const NOISE_S = 5;
const RUN_BEATS = 3;
const VTACH_BPM = 100;
const RATE_MARGIN_BPM = 5;
const SVT_BEATS = 5;
const SVT_BPM = 100;
const SUSTAINED_SVT_BPM = 150;
const BLOCK_LASTS_S = 10;
const PATTERN_CYCLES = 3;
/** This many beats in a row, with or without pacing, switch between `paced` and what the atria show. */
const PACING_BEATS = 4;

/** Names the rhythm, and dates each change back to its onset without going behind the change before. */
export class RhythmTimeline {
  rhythm: Rhythm | null = null;
  private sinceS = 0;
  /** When the present rhythm was last seen; the next one cannot start earlier. */
  private seenS = 0;
  private firstBeatS = NaN;
  private paced = false;
  private pacedSinceS = -Infinity;
  private contraryBeats = 0;
  private firstContraryS = NaN;

  addBeat(beat: BeatEvent): void {
    if (Number.isNaN(this.firstBeatS)) this.firstBeatS = beat.t;
    if ((beat.label === 'paced') === this.paced) {
      this.contraryBeats = 0;
      return;
    }
    if (this.contraryBeats++ === 0) this.firstContraryS = beat.t;
    if (this.contraryBeats < PACING_BEATS) return;
    this.paced = !this.paced;
    this.pacedSinceS = this.firstContraryS;
    this.contraryBeats = 0;
  }

  update(tick: RhythmTick, run: EctopicRun | null): RhythmEvent | null {
    const { fibrillation, wideRhythm, silence, signal } = tick;
    if (silence && silence.durationS >= ASYSTOLE_S) {
      return this.see('asystole', silence.onsetS, silence.onsetS + silence.durationS);
    }
    if (isEstablished(fibrillation) && fibrillation.sight === 'waves') {
      return this.see('vfib', fibrillation.onsetS, fibrillation.onsetS + fibrillation.durationS);
    }
    if (signal.unreadable && signal.unreadable.durationS >= NOISE_S) {
      return this.see(
        'noise',
        signal.unreadable.onsetS,
        signal.unreadable.onsetS + signal.unreadable.durationS,
      );
    }
    if (wideRhythm) {
      const isTachycardia = wideRhythm.rateBpm > VTACH_BPM - (this.rhythm === 'vtach' ? RATE_MARGIN_BPM : 0);
      return this.see(isTachycardia ? 'vtach' : 'ventricular', wideRhythm.onsetS, wideRhythm.lastBeatS);
    }
    // Every other rhythm takes beats to show.
    if (tick.beats.length === 0 && !tick.step.last) return null;
    const goesOn = run !== null && run.onsetS <= this.sinceS;
    if (run?.class === 'V' && (isFast(run, RUN_BEATS, VTACH_BPM) || (goesOn && this.rhythm === 'vtach'))) {
      return this.see('vtach', run.onsetS, run.lastBeat.t + (run.lastBeat.rr ?? 0) / 2);
    }
    return this.nameByBeats(tick, run);
  }

  private nameByBeats(tick: RhythmTick, run: EctopicRun | null): RhythmEvent | null {
    const { af, pvcPattern, step } = tick;
    const { isSuspect, isConducted } = step.ventricles;
    const { finding, blockedS, isPlainFlutter } = step.atria;
    // Coarse fibrillation and flutter with a changing block shade into each other. In doubt it is called AF.
    if (af.present && isPlainFlutter && finding && !isSuspect)
      return this.see('flutter', finding.sinceS, tick.beats.at(-1)?.t);
    if (af.present && (!isSuspect || this.rhythm === 'afib')) return this.see('afib', af.sinceS);
    // A short strip of a slow heart ends before there are enough beats to rule out AF.
    if (af.present === null && !step.last) return this.seeUnknown(tick);
    const lastBlockedS = blockedS.at(-1) ?? -Infinity;
    const isBlocking = blockedS.length >= BLOCKED_P_WAVES || this.rhythm === 'av-block';
    if (isBlocking && step.endS - lastBlockedS < BLOCK_LASTS_S)
      return this.see('av-block', blockedS[0], lastBlockedS);
    if (run?.class === 'V' && run.beats >= RUN_BEATS)
      return this.see('ventricular', run.onsetS, run.lastBeat.t);
    if (!isConducted) return this.seeUnknown(tick);
    // A lesser rhythm named now would stand in the way of dating AF back.
    if (af.inDoubt && (this.rhythm === 'sinus' || this.rhythm === 'unknown') && !step.last) return null;
    if (run?.class === 'S' && isFast(run, SVT_BEATS, SVT_BPM))
      return this.see('svt', run.onsetS, run.lastBeat.t);
    // The classifier comes to take a sustained tachycardia for the patient's own rhythm.
    if (this.rhythm === 'svt' && (tick.heartRateBpm ?? 0) > SUSTAINED_SVT_BPM) {
      return this.see('svt', this.sinceS, tick.beats.at(-1)?.t);
    }
    if (pvcPattern && pvcPattern.cycles >= PATTERN_CYCLES) {
      return this.see(pvcPattern.rhythm, pvcPattern.onsetS, pvcPattern.lastPvcS);
    }
    const sinceS = Math.max(af.sinceS, this.pacedSinceS, this.firstBeatS);
    if (this.paced) return this.see('paced', sinceS);
    // AF ends when the intervals say so, though the P waves that follow may take longer to show.
    if (!finding || (this.rhythm === 'afib' && finding.sinceS > sinceS)) return this.seeUnknown(tick);
    return this.see(finding.rhythm, Math.max(sinceS, finding.sinceS));
  }

  /** The first seconds of a stream have no rhythm at all. */
  private seeUnknown({ af, beats, step }: RhythmTick): RhythmEvent | null {
    if (this.rhythm === null && af.present === null && !step.last) return null;
    const isAfOver = this.rhythm === 'afib' && af.present === false;
    const t = isAfOver ? af.sinceS : this.rhythm === null ? this.firstBeatS : (beats.at(0)?.t ?? step.endS);
    // The name that follows may be dated back to the start of this one, and so take its place.
    return Number.isNaN(t) ? null : this.see('unknown', t, this.sinceS);
  }

  private see(rhythm: Rhythm, onsetS: number, seenS = onsetS): RhythmEvent | null {
    const changed = rhythm !== this.rhythm;
    const urgent = rhythm === 'vfib' || rhythm === 'asystole';
    if (changed) this.sinceS = Math.max(onsetS, urgent ? this.sinceS : this.seenS);
    this.rhythm = rhythm;
    this.seenS = Math.max(seenS, this.sinceS);
    return changed ? { type: 'rhythm', t: this.sinceS, rhythm } : null;
  }
}

function isFast(run: EctopicRun, beats: number, aboveBpm: number): boolean {
  return run.beats >= beats && (meanRateBpm(run.lastBeat, beats) ?? 0) > aboveBpm;
}
