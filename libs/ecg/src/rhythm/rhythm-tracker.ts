import type { RhythmEvent, VitalsEvent } from '@wardbeat/protocol';
import { NONE, plus } from '../lists';
import type { AfModel } from '../model/rhythm-model';
import { ANALYSIS_RATE_HZ, type Beat, type BeatTick, TICK_S } from '../ticks';
import { type Fibrillation, isEstablished, type WideRhythm } from '../ventricles/ventricles';
import { AfDetector } from './af/af-detector';
import { AfEpisodes } from './af/af-episodes';
import { BeatHistory, type RhythmBeat } from './beat-history';
import { EctopicRuns } from './ectopic-runs';
import { heartRateBpm } from './heart-rate';
import { PvcPatterns } from './pvc-patterns';
import type { EctopicRun, PvcPattern, RhythmTick, Spell } from './rhythm-tick';
import { RhythmTimeline } from './rhythm-timeline';
import { SignalWatch } from './signal-watch';
import { SilenceWatch } from './silence-watch';
import { classInContext } from './ventricular-context';
import { Vitals } from './vitals/vitals';

/** A heart rate is withdrawn when no beat has confirmed it for this long. */
const HEART_RATE_LIFE_S = 6;

/** Follows one bed's rhythm. It is its own `RhythmTick`, so that a step allocates nothing. */
export class RhythmTracker implements RhythmTick {
  private readonly history = new BeatHistory();
  private readonly ectopicRuns = new EctopicRuns();
  private readonly pvcs = new PvcPatterns();
  private readonly silenceWatch = new SilenceWatch();
  private readonly timeline = new RhythmTimeline();
  private readonly vitals: Vitals | null;
  private readonly afDetector: AfDetector;
  private previousEndS = NaN;
  private heartRateAtS = 0;

  step!: BeatTick;
  events: readonly (RhythmEvent | VitalsEvent)[] = NONE;
  beats: readonly RhythmBeat[] = NONE;
  heartRateBpm: number | null = null;
  readonly signal = new SignalWatch();
  readonly pvcsInLastMinute = this.pvcs.lastMinute;
  readonly af = new AfEpisodes((af, durationS) => this.vitals?.addAfVerdict(af, durationS, this.step.endS));

  constructor(model: AfModel, withVitals: boolean) {
    this.vitals = withVitals ? new Vitals() : null;
    this.afDetector = new AfDetector(model, this.af);
  }

  get fibrillation(): Fibrillation | null {
    return this.step.ventricles.fibrillation;
  }

  get wideRhythm(): WideRhythm | null {
    return this.step.ventricles.wideRhythm;
  }

  get runs(): readonly EctopicRun[] {
    return this.ectopicRuns.changed;
  }

  get pvcPattern(): PvcPattern | null {
    return this.pvcs.pattern;
  }

  get silence(): Spell | null {
    return this.silenceWatch.silence;
  }

  advance(step: BeatTick): RhythmTick {
    this.step = step;
    if (Number.isNaN(this.previousEndS)) this.start(step);
    this.events = NONE;
    this.beats = NONE;
    this.ectopicRuns.startStep(step.endS);

    const fromS = this.previousEndS;
    this.previousEndS = step.endS;
    this.watchWaveform(step, fromS);
    for (const beat of step.beats) this.addBeat(beat);

    this.pvcs.advance(step.endS);
    if (step.last) this.af.settle();
    const change = this.timeline.update(this, this.ectopicRuns.current);
    if (change) this.events = [change];
    if (step.last) this.ectopicRuns.end();
    if (this.vitals && step.endSample % ANALYSIS_RATE_HZ === 0 && step.endS > fromS) {
      this.events = plus(this.events, this.vitals.report(this, this.timeline.rhythm));
    }
    return this;
  }

  private start({ memory, endS }: BeatTick): void {
    this.previousEndS = endS - TICK_S;
    memory.join('pvcs', { remember: (memo) => this.pvcs.remember(memo, this.step.endS) });
    memory.join('silence', this.silenceWatch);
    if (this.vitals) memory.join('vitals', this.vitals);
  }

  private watchWaveform(step: BeatTick, fromS: number): void {
    const { signal, silenceWatch } = this;
    const state = signal.stateOf(step);
    const isLive = state === 'usable' || state === 'noisy';
    const { fibrillation } = this;
    const sight = isLive && isEstablished(fibrillation) ? fibrillation.sight : null;
    const couldBeSilent = sight === null || sight === 'quiet';
    silenceWatch.update(step, isLive && couldBeSilent && !signal.isLongNoise(state, step.endS));
    const beatsAreHidden = isLive && silenceWatch.beatsAreHidden && !silenceWatch.silence;
    const isUnclear = sight === 'unclear' || beatsAreHidden;
    signal.update(sight === 'waves' ? 'usable' : isUnclear ? 'noisy' : state, fromS, step.endS);
    if (sight === 'waves') signal.unreadable = null;
    if (sight || beatsAreHidden) signal.markBlind(fromS, step.endS);
    if (!isLive || sight || step.endS - this.heartRateAtS > HEART_RATE_LIFE_S) this.heartRateBpm = null;
  }

  private addBeat(source: Beat): void {
    const { history, signal } = this;
    const { t } = source.event;
    if (signal.wasBlind(t) || this.silenceWatch.pWavesS.includes(t)) return;
    if (history.count > 0 && signal.wasBlind(history.timeOf(history.count - 1), t)) history.cut();
    const beat = history.add(source, classInContext(source, this.ectopicRuns.current));
    this.beats = plus(this.beats, beat);
    this.ectopicRuns.add(beat);
    this.pvcs.add(beat);
    this.afDetector.add(beat, this.step);
    this.timeline.addBeat(source.event);
    this.vitals?.addBeat(beat, source.event.qtcMs, this.af.present === true);
    const rateBpm = heartRateBpm(beat);
    if (rateBpm === null) return;
    this.heartRateBpm = rateBpm;
    this.heartRateAtS = beat.t;
  }
}
