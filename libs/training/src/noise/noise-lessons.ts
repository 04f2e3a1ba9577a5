import type { Random } from '@wardbeat/learn';
import { type Amounts, Curriculum } from '../beats/curriculum';
import type { Lesson, Patient } from '../beats/lesson';
import type { Noise } from '../beats/noise';

const AMOUNTS: Amounts = { recorded: true, distorted: 0.2, noisy: 1.8, synthetic: 1.3 };
const SNR_DB = [-9, 10] as const;

/** Faster motion is more like a QRS complex. */
const SPEEDS = [0.85, 1, 1.2, 1.5];
/** How much of its slope, in seconds, is added to a noise, which lifts its upper band. */
const BRIGHTENING_S = 0.02;

/** The recorded noises at other speeds, brightened, and mixed with one another. */
export function harsherNoises(noises: readonly Noise[]): Noise[] {
  return noises.flatMap((noise, index) => {
    const { rateHz, samples } = noise;
    const other = noises[(index + 3) % noises.length].samples;
    const bright = samples.map(
      (value, n) => value + BRIGHTENING_S * rateHz * (value - (samples[n - 1] ?? value)),
    );
    const mixed = samples.map((value, n) => Math.SQRT1_2 * (value + other[n % other.length]));
    return [
      ...SPEEDS.map((speed) => ({ rateHz: speed * rateHz, samples })),
      { rateHz, samples: bright },
      { rateHz, samples: mixed },
    ];
  });
}

/** The beat model's lessons with far more noise, which also lies over the scripted arrhythmias. */
export function* noiseLessons(patient: Patient, noises: readonly Noise[], random: Random): Generator<Lesson> {
  const curriculum = new Curriculum(noises, random, SNR_DB);
  for (const [kind, lesson] of curriculum.lessonsOf(patient, AMOUNTS)) {
    yield kind === 'synthetic' ? curriculum.addNoiseBursts(lesson) : lesson;
  }
}
