import type { MonoTypeOperatorFunction } from 'rxjs';
import type { BeatModel } from '../model/beat-model';
import { runStage, type Step } from '../signal/step';
import { QrsDetector } from './qrs-detector';

/** Adds the QRS complexes to each step, about 0.4 s after they occur, each with its learned shape. */
export function detectQrs(model: BeatModel): MonoTypeOperatorFunction<Step> {
  return runStage((first) => new QrsDetector(model, first));
}
