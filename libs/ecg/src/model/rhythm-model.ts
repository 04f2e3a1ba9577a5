import { type BoostedTreesJson, readModelFile, shippedModelPath } from '@wardbeat/learn';
import { type Judge, judgeOf } from './judge';

export interface AfModel {
  /** AF, from RR intervals alone. */
  readonly intervals: Judge;
  /** AF, from the intervals and the atrial activity. */
  readonly atria: Judge;
}

export interface RhythmModel extends AfModel {
  /** Ventricular fibrillation or flutter, from one lead's waveform. */
  readonly fibrillation: Judge;
}

export type RhythmModelJson = Record<keyof RhythmModel, BoostedTreesJson>;

export const RHYTHM_MODEL_KIND = { kind: 'rhythm', version: 1 };

export function readRhythmModel(path: string): RhythmModel {
  const { intervals, atria, fibrillation } = readModelFile<RhythmModelJson>(path, RHYTHM_MODEL_KIND).model;
  return { intervals: judgeOf(intervals), atria: judgeOf(atria), fibrillation: judgeOf(fibrillation) };
}

let shipped: RhythmModel | undefined;

/** Read on first use, and shared by every bed. */
export function shippedRhythmModel(): RhythmModel {
  return (shipped ??= readRhythmModel(shippedModelPath('rhythm')));
}
