import { join } from 'node:path';
import {
  analyzeBeats,
  NOISE_MODEL_KIND,
  type NoiseJudges,
  noiseJudgesOf,
  type NoiseModelJson,
} from '@wardbeat/ecg';
import { isWithin, MATCH_WINDOW_S } from '@wardbeat/evaluation';
import { type BoostedTreesJson, logistic, Random, trainBoostedTrees, writeModelFile } from '@wardbeat/learn';
import { InputError } from '@wardbeat/protocol';
import { of } from 'rxjs';
import { type Course, describeCourse, readCourse } from '../beats/course';
import { type Answer, type Example, Examples } from '../beats/examples';
import { blockOf, type Lesson } from '../beats/lesson';
import type { Trainer } from '../trainer';
import { harsherNoises, noiseLessons } from './noise-lessons';

/** The first round only makes a model to drive the second, on every so many patients. */
const FIRST_ROUND_STRIDE = 5;
/** Easy examples are many and alike, so only some are kept. All are from this error in probability on. */
const EASY_SHARE = 0.04;
const HARD_ERROR = 0.25;

const TREE_COUNTS = { firstRound: 32, final: 160 };
const FITTING = {
  depth: 6,
  openingRate: 0.4,
  learningRate: 0.12,
  l2: 40,
  minLeafWeight: 8,
  featureShare: 0.3,
};

const ANSWERS: Record<keyof NoiseJudges, (example: Example) => Answer | undefined> = {
  beat: ({ beat }) => ({ target: Number(beat !== undefined), weight: 1 }),
  ventricular: ({ beat }) =>
    beat && beat.class !== 'F' ? { target: Number(beat.class === 'V'), weight: 1 } : undefined,
};

/**
 * Stands in for the model, and keeps what it is asked with the true answer. The model so far makes the
 * decisions, or the truth where there is none.
 */
function collector(
  { truth }: Lesson,
  patient: string,
  examples: Examples,
  random: Random,
  soFar?: NoiseJudges,
): NoiseJudges {
  let next = 0;
  let ventricular = 0;
  return {
    beat(row, atS) {
      while (truth.beats[next]?.t < atS - MATCH_WINDOW_S) next++;
      const beat = truth.beats[next]?.t <= atS + MATCH_WINDOW_S ? truth.beats[next] : undefined;
      const logOdds = soFar?.beat(row, atS) ?? (beat ? Infinity : -Infinity);
      ventricular = soFar?.ventricular(row, atS) ?? (beat?.class === 'V' ? 2 : -2);
      const classError = beat ? Math.abs(logistic(ventricular) - Number(beat.class === 'V')) : 0;
      const error = Math.max(classError, Math.abs(logistic(logOdds) - Number(beat !== undefined)));
      const share = Math.min(1, Math.max(EASY_SHARE, error / HARD_ERROR));
      if (random.next() < share && !isWithin(truth.fibrillation, atS))
        examples.add(row, { beat, weight: 1 / share, patient });
      return logOdds;
    },
    ventricular: () => ventricular,
  };
}

function runLessons({ patients, noises, seed }: Course, soFar?: NoiseJudges): Examples {
  const [examples, random, harsher] = [new Examples(), new Random(seed), harsherNoises(noises)];
  for (const patient of patients) {
    for (const lesson of noiseLessons(patient, harsher, random)) {
      const noise = collector(lesson, patient.name, examples, random, soFar);
      of(blockOf(lesson))
        .pipe(analyzeBeats({ judges: { noise } }))
        .subscribe();
    }
  }
  return examples;
}

function fitNoiseModel(examples: Examples, seed: number, treeCount: number): NoiseModelJson {
  const fit = (question: keyof NoiseJudges): BoostedTreesJson => {
    const data = examples.select(ANSWERS[question]);
    return trainBoostedTrees(data, { ...FITTING, treeCount, seed }).toJSON();
  };
  return { beat: fit('beat'), ventricular: fit('ventricular') };
}

function collectNoiseExamples(course: Course): Examples {
  course.report('collecting examples, round 1 of 2');
  const patients = course.patients.filter((_, index) => index % FIRST_ROUND_STRIDE === 0);
  const first = fitNoiseModel(runLessons({ ...course, patients }), course.seed, TREE_COUNTS.firstRound);
  course.report('collecting examples, round 2 of 2');
  return runLessons(course, noiseJudgesOf(first));
}

export const noiseTrainer: Trainer = {
  summary: 'the second look at complexes in noise, from the same databases',

  train(run) {
    const course = readCourse(run);
    if (course.noises.length === 0)
      throw new InputError('the noise model needs nstdb: run "wardbeat download nstdb"');
    const examples = collectNoiseExamples(course);
    run.report(`fitting ${examples.all.length} complexes`);
    const path = join(run.outDir, `${NOISE_MODEL_KIND.kind}.json`);
    writeModelFile(path, {
      ...NOISE_MODEL_KIND,
      trainedOn: describeCourse(course),
      command: `wardbeat train noise --seed ${run.seed}`,
      model: fitNoiseModel(examples, run.seed, TREE_COUNTS.final),
    });
    return path;
  },
};
