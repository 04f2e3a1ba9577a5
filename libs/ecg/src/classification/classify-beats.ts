import type { MonoTypeOperatorFunction } from 'rxjs';
import type { BeatModel } from '../model/beat-model';
import type { NoiseJudges } from '../model/noise-model';
import { runStage, type Step } from '../signal/step';
import { BeatClassifier, type ShapeListener } from './beat-classifier';

/** Adds to each step the beats that became final in it: a QRS complex does when the next one is found. */
export function classifyBeats(
  model: BeatModel,
  noiseJudges: NoiseJudges | null,
  onShapes?: ShapeListener,
): MonoTypeOperatorFunction<Step> {
  return runStage((first) => new BeatClassifier(model, noiseJudges, first, onShapes));
}
