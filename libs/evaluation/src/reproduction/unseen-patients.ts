import {
  accuracyOf,
  balanceClasses,
  type Classifier,
  classSizes,
  confusionOn,
  sampleRows,
} from '@wardbeat/learn';
import { judge } from '@wardbeat/methods';
import { trackOfEvents } from '../beats/tracks';
import type { Corpus, Progress } from './corpus';
import { type Ec57Scores, ec57Scores } from './ec57-scores';
import { TRAINING_RECORDS, UNSEEN_RECORDS } from './mitdb';
import { inPercent, type Scores, scoresOf } from './scores';
import { SEED, type Study } from './study';

/** About what the beat papers train on. More would make the SVMs slow to train and too large to ship. */
const MAX_TRAINING_ROWS = 10_000;

export interface UnseenScores extends Scores {
  /** The plain accuracy of always answering the commonest class. */
  commonestClassAccuracy: number | null;
  /** For a method that labels beats. */
  ec57?: Ec57Scores;
}

export interface TrainedModel {
  readonly classifier: Classifier;
  readonly trainedOn: string;
}

/** The model that is tested on unseen patients, which is also the one that is shipped. */
export function trainOnDs1(study: Study, corpus: Corpus, progress: Progress): TrainedModel {
  const { method } = study;
  const all = corpus.dataset(TRAINING_RECORDS.flatMap((record) => corpus.examples(record)));
  const train = sampleRows(study.trainsBalanced ? balanceClasses(all, SEED) : all, MAX_TRAINING_ROWS, SEED);
  progress('training on DS1');
  return {
    classifier: method.learner(train),
    trainedOn:
      `${train.rowCount} of the ${all.rowCount} ${method.judges} in its classes from DS1 and the paced records of the ` +
      `MIT-BIH Arrhythmia Database (Moody and Mark 2001): ${TRAINING_RECORDS.join(' ')}`,
  };
}

export function testOnUnseen(
  study: Study,
  corpus: Corpus,
  classifier: Classifier,
  progress: Progress,
): UnseenScores {
  const test = corpus.dataset(UNSEEN_RECORDS.flatMap((record) => corpus.examples(record)));
  progress('testing on unseen patients');
  const confusion = confusionOn(classifier, test);
  const scores = {
    ...scoresOf({ confusion, accuracy: study.measure?.on(classifier, test) ?? accuracyOf(confusion) }),
    commonestClassAccuracy: inPercent(Math.max(...classSizes(test)) / test.rowCount),
  };
  if (study.method.judges === 'windows') return scores;
  const ec57 = ec57Scores(corpus.records, (record) =>
    trackOfEvents(
      corpus.observations(record).map((observation) => judge(study.method, classifier, observation)),
    ),
  );
  return { ...scores, ec57 };
}
