import { type BoostedTreesJson, readModelFile, shippedModelPath } from '@wardbeat/learn';
import { type Judge, judgeOf } from './judge';

export interface AtrialJudges {
  /** Of a survey of the latest beats. */
  readonly sinus: Judge;
  readonly flutter: Judge;
  /** Whether a wave between two beats is a P wave. */
  readonly blocked: Judge;
}

export type AtrialModelJson = Record<keyof AtrialJudges, BoostedTreesJson>;

export const ATRIAL_MODEL_KIND = { kind: 'atria', version: 1 };

let shipped: AtrialJudges | undefined;

/** Read on first use, and shared by every bed. */
export function shippedAtrialJudges(): AtrialJudges {
  if (shipped) return shipped;
  const { model } = readModelFile<AtrialModelJson>(
    shippedModelPath(ATRIAL_MODEL_KIND.kind),
    ATRIAL_MODEL_KIND,
  );
  return (shipped = {
    sinus: judgeOf(model.sinus),
    flutter: judgeOf(model.flutter),
    blocked: judgeOf(model.blocked),
  });
}
