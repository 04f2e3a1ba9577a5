import { analyzeBeats, type BeatModelJson } from '@wardbeat/ecg';
import { Random } from '@wardbeat/learn';
import { of } from 'rxjs';
import { type Collecting, Collector } from './collector';
import type { Course } from './course';
import { type Amounts, Curriculum } from './curriculum';
import { Examples } from './examples';
import { blockOf } from './lesson';
import { fitNetwork, fitTrees } from './questions';

export interface Collected {
  readonly peaks: Examples;
  readonly beats: Examples;
}

/** In the first round the truth makes the detector's decisions; after that, the detector of the round before. */
export const ROUNDS: readonly Amounts[] = [
  { recorded: false, distorted: 0.1, noisy: 0.1, synthetic: 0.1 },
  { recorded: false, distorted: 0.3, noisy: 0.3, synthetic: 0.3 },
  { recorded: true, distorted: 1.2, noisy: 0.5, synthetic: 1 },
];

export function runLessons({ patients, noises }: Course, amounts: Amounts, collecting: Collecting): void {
  const curriculum = new Curriculum(noises, collecting.random);
  for (const patient of patients) {
    for (const [kind, lesson] of curriculum.lessonsOf(patient, amounts)) {
      const model = new Collector(collecting, lesson, patient.name, kind);
      of(blockOf(lesson))
        .pipe(analyzeBeats({ model, judges: { noise: null } }))
        .subscribe();
    }
  }
}

/** Runs the lessons through the pipeline, and gives the examples of peaks and of beats. */
export function collectExamples(course: Course): Collected {
  const random = new Random(course.seed);
  const taught = new Examples();
  const [peaks, beats] = [new Examples(), new Examples()];
  ROUNDS.forEach((amounts, round) => {
    course.report(`collecting examples, round ${round + 1} of ${ROUNDS.length}`);
    runLessons(course, amounts, {
      random,
      peaks: round === 0 ? taught : peaks,
      beats: round === ROUNDS.length - 1 ? beats : undefined,
      detector:
        round === 0
          ? undefined
          : fitTrees('qrs', { examples: round === 1 ? taught : peaks, seed: course.seed }),
    });
  });
  return { peaks, beats };
}

export function fitBeatModel(
  { peaks, beats }: Collected,
  seed: number,
  leftOut?: readonly string[],
): BeatModelJson {
  const onBeats = { examples: beats, seed, leftOut };
  return {
    peakFeatures: peaks.featureNames,
    beatFeatures: beats.featureNames,
    trees: {
      qrs: fitTrees('qrs', { examples: peaks, seed, leftOut }).toJSON(),
      paced: fitTrees('paced', onBeats).toJSON(),
      ventricular: fitTrees('ventricular', onBeats).toJSON(),
      fusion: fitTrees('fusion', onBeats).toJSON(),
      supraventricular: fitTrees('supraventricular', onBeats).toJSON(),
    },
    networks: {
      ventricular: fitNetwork('ventricular', onBeats).toJSON(),
      supraventricular: fitNetwork('supraventricular', onBeats).toJSON(),
    },
  };
}
