import { SMOOTHING_RADIUS, TRACE_BEAT_AT, TRACE_LENGTH } from '../kernels/layout';
import { toward } from '../numbers';
import type { Stage, Step } from '../signal/step';
import { ANALYSIS_RATE_HZ, type Beat, type WaveSpan } from '../ticks';
import { pWaveWithin, samplesIn, traceQrs, tWaveWithin, type Wave } from './trace';

/** Wide enough for a dangerously long QT, which is the one that must not be cut short. */
const LONGEST_QTC_MS = 620;
const USUAL_T_PEAK_MS = 340;
const ASSUMED_RR_S = 0.8;

/** Later than this share of the next RR interval, a wave is the next beat's P. */
const T_SHARE_OF_RR = 0.7;
const LONGEST_PR = samplesIn(340);
const USUAL_P_PEAK = samplesIn(110);

/** A P wave keeps its distance to the QRS; the bumps of fibrillation or noise do not. */
const PR_TOLERANCE = samplesIn(24);
const STEADY_PR_SHARE = 0.65;
const STEADY_PR_MEMORY = 8;

const toMs = (samples: number): number => Math.round((1000 * samples) / ANALYSIS_RATE_HZ);
const sampleAt = (t: number): number => Math.round(t * ANALYSIS_RATE_HZ);

/** Finds the bounds of each final beat's waves on the best lead, and writes its intervals on its event. */
export class Delineator implements Stage {
  private lastTEndSample = -Infinity;
  private lastPr = NaN;
  private prBeforeLast = NaN;
  private repeatedPrShare = 1;

  advance(step: Step): void {
    for (let index = 0; index < step.beats.length; index++) {
      const beat = step.beats[index];
      const nextS = step.beats[index + 1]?.event.t ?? step.lastQrsS ?? 0;
      if (step.chosenLeads[0].state === 'usable')
        this.delineate(beat, nextS > beat.event.t ? nextS : Infinity, step);
    }
  }

  private delineate(beat: Beat, nextS: number, { chosenLeads, endSample, ventricles }: Step): void {
    const { event } = beat;
    const beatSample = sampleAt(event.t);
    const firstSample = beatSample - TRACE_BEAT_AT;
    const qrs = traceQrs(chosenLeads[0], beatSample, endSample);
    const p = event.class === 'V' ? null : this.pWave(qrs, this.lastTEndSample - firstSample);
    const room = Math.min(endSample - beatSample, T_SHARE_OF_RR * (sampleAt(nextS) - beatSample));
    const t = this.tWave(qrs, event.rr ?? ASSUMED_RR_S, Math.round(TRACE_BEAT_AT + room));
    this.lastTEndSample = firstSample + (t ?? qrs).end;

    const spanOf = ({ onset, end }: Wave): WaveSpan => ({
      onsetS: (firstSample + onset) / ANALYSIS_RATE_HZ,
      endS: (firstSample + end) / ANALYSIS_RATE_HZ,
    });
    beat.waves = { p: p && spanOf(p), qrs: spanOf(qrs), t: t && spanOf(t) };
    if (p) event.prMs = toMs(qrs.onset - p.onset);
    event.qrsMs = toMs(qrs.end - qrs.onset);
    // In a rhythm that may be ventricular, the waves run into one another.
    if (ventricles.isSuspect) return;
    if (t) event.qtMs = toMs(t.end - qrs.onset);
    // Fridericia's correction: Bazett's overstates the QT at the fast rates common on a ward.
    if (t && event.rr) event.qtcMs = toMs((t.end - qrs.onset) / Math.cbrt(event.rr));
  }

  private pWave(qrs: Wave, lastTEnd: number): Wave | null {
    const wave = pWaveWithin(Math.max(lastTEnd, qrs.onset - LONGEST_PR), qrs.onset, qrs.onset - USUAL_P_PEAK);
    const pr = wave ? qrs.onset - wave.onset : NaN;
    const repeats =
      Math.abs(pr - this.lastPr) <= PR_TOLERANCE || Math.abs(pr - this.prBeforeLast) <= PR_TOLERANCE;
    this.prBeforeLast = this.lastPr;
    this.lastPr = pr;
    this.repeatedPrShare = toward(this.repeatedPrShare, Number(repeats), 1 / STEADY_PR_MEMORY);
    return repeats && this.repeatedPrShare > STEADY_PR_SHARE ? wave : null;
  }

  private tWave(qrs: Wave, rrS: number, limit: number): Wave | null {
    const latest = qrs.onset + samplesIn(LONGEST_QTC_MS * Math.sqrt(rrS));
    const to = Math.min(latest, Math.min(limit, TRACE_LENGTH) - 1 - SMOOTHING_RADIUS);
    return tWaveWithin(qrs.end, to, qrs.onset + samplesIn(USUAL_T_PEAK_MS * Math.sqrt(rrS)));
  }
}
