import { type BoostedTreesJson, readModelFile, shippedModelPath } from '@wardbeat/learn';
import { type Judge, judgeOf } from './judge';

export const WIDE_RHYTHM_MODEL_KIND = { kind: 'wide-rhythm', version: 1 };

let shipped: Judge | undefined;

/** Whether the rhythm on one lead is ventricular. Read on first use, and shared by every bed. */
export function shippedWideRhythmJudge(): Judge {
  const path = (): string => shippedModelPath(WIDE_RHYTHM_MODEL_KIND.kind);
  return (shipped ??= judgeOf(readModelFile<BoostedTreesJson>(path(), WIDE_RHYTHM_MODEL_KIND).model));
}
