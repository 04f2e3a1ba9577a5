import { atriaTrainer } from './atria/atria-trainer';
import { beatTrainer } from './beats/beat-trainer';
import { noiseTrainer } from './noise/noise-trainer';
import { rhythmTrainer } from './rhythm/rhythm-trainer';
import type { Trainer } from './trainer';
import { wideRhythmTrainer } from './wide-rhythm/wide-rhythm-trainer';

export type * from './trainer';

/** By the name that `wardbeat train` takes. A model comes after those whose output it learns from. */
export const TRAINERS: Record<string, Trainer> = {
  beats: beatTrainer,
  noise: noiseTrainer,
  rhythm: rhythmTrainer,
  'wide-rhythm': wideRhythmTrainer,
  atria: atriaTrainer,
};
