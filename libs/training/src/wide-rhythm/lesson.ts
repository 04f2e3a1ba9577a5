import type { Random } from '@wardbeat/learn';
import { changeSpeed, keepLead, logBetween, turnLeads } from '../beats/distortions';
import { durationOf, type Lesson, type Patient } from '../beats/lesson';
import { addBurst, type Noise } from '../beats/noise';

export interface WideLesson {
  readonly patient: string;
  /** What it shows, for weighting and for the report of the folds. */
  readonly kind: string;
  readonly signal: Lesson;
  /** Whether the seconds up to `t` are a ventricular rhythm. An undefined answer teaches nothing. */
  readonly isVentricular: (t: number) => boolean | undefined;
}

/** A verdict looks back about this far. */
export const LOOK_BACK_S = 4;

/** The same heart through other electrodes, a little faster or slower, with noise at an SNR in the given range. */
export function disguised(
  original: Patient,
  noises: readonly Noise[],
  [lowestDb, highestDb]: readonly [number, number],
  random: Random,
): Patient {
  let patient =
    random.next() < 0.5 && original.truth.beats.length > 1 ? turnLeads(original, random) : original;
  if (random.next() < 0.5) patient = keepLead(patient, random.below(patient.signalsMv.length));
  const snrDb = random.between(lowestDb, highestDb);
  patient.signalsMv.forEach((_, lead) => {
    const burst = { fromS: 0, toS: durationOf(patient), lead, snrDb };
    addBurst(patient, noises[random.below(noises.length)], burst, random);
  });
  return changeSpeed(patient, logBetween(random, 0.92, 1.08));
}
