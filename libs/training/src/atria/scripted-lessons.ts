/* No training record has a block of the second or third degree, and few have flutter or a junctional rhythm. */
import type { Random } from '@wardbeat/learn';
import { partsOf } from '../beats/beat-parts';
import { changeSpeed, logBetween } from '../beats/distortions';
import { durationOf, type Patient } from '../beats/lesson';
import type { Noise } from '../beats/noise';
import { type Cue, near, type Script } from '../beats/rhythm-scripts';
import { play } from '../beats/synthesize';
import { disguised } from '../wide-rhythm/lesson';
import type { AtrialLesson, AtrialRhythm } from './lesson';

const LESSON_S = 24;
const PARTS = 12;
const MIN_PARTS = 4;
const NOISE_DB = [18, 42] as const;
const FLUTTER_MV = [0.04, 0.2] as const;
const SAME_WAVE_S = 0.09;

type Timed = { cue: Cue; t: number }[];

interface Plot {
  readonly kind: string;
  readonly rhythm: AtrialRhythm | undefined;
  write(random: Random): { cues: Timed; flutterHz?: number };
}

function train(fromS: number, intervalS: () => number, cueOf: (index: number) => Cue): Timed {
  const cues: Timed = [];
  for (let t = fromS; t < LESSON_S; t += intervalS()) cues.push({ cue: cueOf(cues.length), t });
  return cues;
}

/** Draws a mean interval, and gives intervals near it. */
function pace(random: Random, lowS: number, highS: number, spread: number): () => number {
  const meanS = logBetween(random, lowS, highS);
  return () => near(random, meanS, spread);
}

const PLOTS: readonly Plot[] = [
  {
    kind: 'slow sinus',
    rhythm: 'sinus',
    write: (random) => ({ cues: train(0.5, pace(random, 0.9, 2, 0.04), () => 'sinus') }),
  },
  {
    kind: 'pauses',
    rhythm: undefined,
    write: (random) => ({
      cues: train(0.5, pace(random, 0.55, 1.1, 0.03), (index) => (index % 4 === 3 ? 'silent' : 'sinus')),
    }),
  },
  ...[2, 2, 4].map((every) => ({
    kind: 'second degree',
    rhythm: undefined,
    write: (random: Random) => ({
      cues: train(0.5, pace(random, 0.55, 1.1, 0.035), (index) =>
        index % every === every - 1 ? 'blocked' : 'sinus',
      ),
    }),
  })),
  {
    kind: 'third degree',
    rhythm: undefined,
    write(random) {
      const atria = train(0.5, pace(random, 0.6, 1, 0.02), (index) => (index < 10 ? 'sinus' : 'blocked'));
      const escapes = train(atria[9].t + 1.5, pace(random, 1.3, 2, 0.01), () => 'bare');
      return { cues: [...atria, ...escapes].sort((a, b) => a.t - b.t) };
    },
  },
  {
    kind: 'junctional',
    rhythm: 'other',
    write: (random) => ({ cues: train(0.5, pace(random, 0.6, 1.6, 0.01), () => 'bare') }),
  },
  {
    kind: 'flutter',
    rhythm: 'flutter',
    write(random) {
      const [cycleS, fickleness] = [random.between(0.18, 0.27), random.between(-0.5, 0.7)];
      let block = 2 + random.below(3);
      const intervalS = (): number =>
        cycleS * (block = random.next() < fickleness ? 2 + random.below(3) : block);
      return { cues: train(0.5, intervalS, () => 'bare'), flutterHz: 1 / cycleS };
    },
  },
];

/** Each plot is played `rounds` times on average, with the patient's own P waves and complexes. */
export function* scriptedLessons(
  patient: Patient,
  rounds: number,
  noises: readonly Noise[],
  random: Random,
): Generator<AtrialLesson> {
  for (const { kind, rhythm, write } of PLOTS) {
    for (let left = Math.floor(rounds + random.next()); left > 0; left--) {
      const parts = partsOf(
        patient,
        'N',
        random.between(0, Math.max(0, durationOf(patient) - LESSON_S)),
        PARTS,
      );
      if (parts.length < MIN_PARTS) continue;
      const { cues, flutterHz } = write(random);
      const script: Script = {
        next: () => [
          ...cues.map(({ cue, t }, index): [Cue, number] => [cue, t - (cues[index - 1]?.t ?? 0)]),
          ['silent', LESSON_S],
        ],
      };
      const repertoire = { conducted: parts, racing: parts, aberrant: parts, ventricular: parts };
      const played = disguised(
        withSawtooth(play(patient, repertoire, script, LESSON_S, random), flutterHz, random),
        noises,
        NOISE_DB,
        random,
      );
      yield {
        patient: patient.name,
        kind: `played: ${kind}`,
        // Back to the speed at which the cues were written.
        signal: changeSpeed(played, patient.rateHz / played.rateHz),
        rhythmAt: () => rhythm,
        isBlockedAt: (t) => cues.some((each) => each.cue === 'blocked' && Math.abs(each.t - t) < SAME_WAVE_S),
      };
    }
  }
}

/** From a sine to a sawtooth, and large enough to be seen. */
function withSawtooth(patient: Patient, rateHz: number | undefined, random: Random): Patient {
  if (rateHz === undefined) return patient;
  for (const signal of patient.signalsMv) {
    const sizeMv = logBetween(random, ...FLUTTER_MV);
    const [skew, phase, notch] = [random.between(-0.6, 0.6), random.between(0, 7), random.between(0, 2)];
    for (let sample = 0; sample < signal.length; sample++) {
      const angle = (2 * Math.PI * rateHz * sample) / patient.rateHz + phase;
      signal[sample] +=
        sizeMv * (Math.sin(angle) + skew * Math.sin(2 * angle + notch) + skew ** 2 * Math.sin(3 * angle));
    }
  }
  return patient;
}
