import type { MonoTypeOperatorFunction } from 'rxjs';
import type { Judge } from '../model/judge';
import { runStage, type Stage, type Step } from '../signal/step';
import type { Memo } from '../snapshot/memo';
import { TICK_S } from '../ticks';
import { FibrillationDetector } from './fibrillation-detector';
import { type Fibrillation, isEstablished, type Ventricles, type WideRhythm } from './ventricles';
import { WideRhythmDetector } from './wide-rhythm-detector';

export interface VentricularJudges {
  readonly fibrillation: Judge;
  readonly wideRhythm: Judge;
}

/** Looks for fibrillation and ventricular rhythms before the classifier can learn them as the normal beat. */
export function watchVentricles(judges: VentricularJudges): MonoTypeOperatorFunction<Step> {
  return runStage((first) => new VentricleWatch(judges, first));
}

class VentricleWatch implements Stage, Ventricles {
  fibrillation: Fibrillation | null = null;
  wideRhythm: WideRhythm | null = null;
  isSuspect = false;
  isConducted = false;
  private readonly waves: FibrillationDetector;
  private readonly complexes: WideRhythmDetector;

  constructor(judges: VentricularJudges, first: Step) {
    this.waves = new FibrillationDetector(judges.fibrillation, first.endS - TICK_S);
    this.complexes = new WideRhythmDetector(judges.wideRhythm);
    first.ventricles = this;
    first.memory.join('ventricles', this);
  }

  get isPlainlyConducted(): boolean {
    return this.complexes.isPlainlyConducted;
  }

  advance(step: Step): void {
    const { waves, complexes } = this;
    const { state } = step.chosenLeads[0];
    const isLive = state === 'usable' || state === 'noisy';
    const wasFibrillating = isEstablished(this.fibrillation);
    const wasWide = this.wideRhythm !== null;
    complexes.update(step, isLive, waves);
    waves.update(step, isLive, complexes);
    const isFibrillating = isEstablished(waves.fibrillation);
    this.fibrillation = waves.fibrillation;
    this.wideRhythm = isFibrillating ? null : complexes.rhythm;
    this.isSuspect =
      complexes.isSuspect || isFibrillating || (waves.fibrillation !== null && !complexes.isConducted);
    this.isConducted = complexes.isConducted && !isFibrillating;
    if (isFibrillating !== wasFibrillating || (this.wideRhythm !== null) !== wasWide)
      step.memory.hasNews = true;
  }

  remember(memo: Memo): void {
    this.waves.remember(memo);
    this.complexes.remember(memo);
  }
}
