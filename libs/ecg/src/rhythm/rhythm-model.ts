import { type BoostedTreesJson, readModelFile, shippedModelPath } from '@wardbeat/learn';
import { CompiledTrees, loadRow } from '../model/compiled-models';
import type { NamedFeatureRow } from '../model/feature-row';

/** Gives the log odds for a row of features, which describes the signal around `atS`. */
export type Judge = (row: NamedFeatureRow, atS: number) => number;

export interface RhythmModel {
  /** AF, from RR intervals alone. */
  readonly intervals: Judge;
  /** AF, from the intervals and the atrial activity. */
  readonly atria: Judge;
  /** Ventricular fibrillation or flutter, from one lead's waveform. */
  readonly fibrillation: Judge;
}

export type RhythmModelJson = Record<keyof RhythmModel, BoostedTreesJson>;

export const RHYTHM_MODEL_KIND = { kind: 'rhythm', version: 1 };

export function judgeOf(json: BoostedTreesJson): Judge {
  const trees = new CompiledTrees(json);
  return (row) => {
    loadRow(row);
    return trees.logOdds(Infinity);
  };
}

export function readRhythmModel(path: string): RhythmModel {
  const { intervals, atria, fibrillation } = readModelFile<RhythmModelJson>(path, RHYTHM_MODEL_KIND).model;
  return { intervals: judgeOf(intervals), atria: judgeOf(atria), fibrillation: judgeOf(fibrillation) };
}

let shipped: RhythmModel | undefined;

/** Read on first use, and shared by every bed. */
export function shippedRhythmModel(): RhythmModel {
  return (shipped ??= readRhythmModel(shippedModelPath('rhythm')));
}
