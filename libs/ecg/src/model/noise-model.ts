import { type BoostedTreesJson, readModelFile, shippedModelPath } from '@wardbeat/learn';
import { type Judge, judgeOf } from './judge';

export const NOISE_MODEL_KIND = { kind: 'noise', version: 1 };

/** What is asked about a complex that was found in noise. */
export interface NoiseJudges {
  /** Is it a beat at all? */
  readonly beat: Judge;
  /** If so, is it ventricular? */
  readonly ventricular: Judge;
}

export type NoiseModelJson = Readonly<Record<keyof NoiseJudges, BoostedTreesJson>>;

export function noiseJudgesOf({ beat, ventricular }: NoiseModelJson): NoiseJudges {
  return { beat: judgeOf(beat), ventricular: judgeOf(ventricular) };
}

let shipped: NoiseJudges | undefined;

/** Read on first use, and shared by every bed. */
export function shippedNoiseJudges(): NoiseJudges {
  const path = (): string => shippedModelPath(NOISE_MODEL_KIND.kind);
  return (shipped ??= noiseJudgesOf(readModelFile<NoiseModelJson>(path(), NOISE_MODEL_KIND).model));
}
