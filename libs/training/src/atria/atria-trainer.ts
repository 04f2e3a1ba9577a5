import { join } from 'node:path';
import { analyzeBeats, ATRIAL_MODEL_KIND, type AtrialJudges, type AtrialModelJson } from '@wardbeat/ecg';
import { collect } from '@wardbeat/evaluation';
import { writeModelFile } from '@wardbeat/learn';
import { ignoreElements, pipe } from 'rxjs';
import { blockOf } from '../beats/lesson';
import { Examples, fit, type Fitting } from '../rhythm/examples';
import { foldsTable } from '../rhythm/folds';
import { findTrainingRecords, optionalDatabasesIn } from '../rhythm/syllabus';
import type { Trainer, TrainingRun } from '../trainer';
import type { AtrialRhythm } from './lesson';
import { atrialLessons } from './syllabus';

type Question = keyof AtrialJudges;

const SHARED = { treeCount: 160, depth: 3, learningRate: 0.1, l2: 20, minLeafWeight: 3, featureShare: 0.4 };
const P_EVIDENCE = [
  'beats.prShare',
  'atria.likeness',
  'atria.likenessAfterLongIntervals',
  'atria.likenessCloseToQrs',
  'atria.typicalShare',
  'atria.otherLikeness',
];
const RIPPLES = [
  'between.ripple',
  'between.secondRipple',
  'atRest.ripple',
  'atRest.secondRipple',
  'between.repeat',
  'atRest.repeat',
  'between.swing',
  'atRest.swing',
];

export const FITTINGS: Record<Question, Fitting> = {
  sinus: {
    ...SHARED,
    rowsPerPatient: 25,
    rising: [...P_EVIDENCE, 'atria.qrsLikeness'],
    falling: ['atria.restSize'],
  },
  // Only the waves themselves may give flutter away, and not the played beats around them.
  flutter: {
    ...SHARED,
    rowsPerPatient: 200,
    depth: 4,
    positiveWeight: 3,
    unused: /^(beats\.(?!quality)|atria\.)/,
    rising: [
      ...RIPPLES,
      'between.fullness',
      'atRest.fullness',
      'atRest.slopeMv',
      'between.slopeMv',
      'beats.quality',
    ],
  },
  blocked: {
    ...SHARED,
    rowsPerPatient: 150,
    rising: ['wave.match', 'wave.secondMatch', 'known.likeness', 'beat.quality'],
    falling: ['wave.misfit', 'wave.secondMisfit', 'wave.unrestAfter'],
  },
};

/** Sure enough for P waves to be learned wherever they look alike, and not so sure that surveys are skipped. */
const SEEMS_SINUS = 2;

function examplesOf({ dataDir, seed, report }: TrainingRun): Record<Question, Examples> {
  report('collecting examples');
  const examples = { sinus: new Examples(), flutter: new Examples(), blocked: new Examples() };
  for (const { patient, kind, signal, rhythmAt, isBlockedAt } of atrialLessons(
    findTrainingRecords(dataDir),
    seed,
  )) {
    const is = (wanted: AtrialRhythm, atS: number): boolean | undefined => {
      const rhythm = rhythmAt(atS);
      return rhythm === 'unlabelled' && wanted === 'sinus' ? undefined : rhythm && rhythm === wanted;
    };
    const atria: AtrialJudges = {
      sinus: (row, atS) => {
        examples.sinus.add(patient, row, is('sinus', atS), kind);
        return is('sinus', atS) === false ? -SEEMS_SINUS : SEEMS_SINUS;
      },
      flutter: (row, atS) => {
        examples.flutter.add(patient, row, is('flutter', atS), kind);
        return -Infinity;
      },
      blocked: (row, atS) => {
        examples.blocked.add(patient, row, isBlockedAt(atS), kind);
        return -Infinity;
      },
    };
    collect({ blocks: () => [blockOf(signal)] }, pipe(analyzeBeats({ judges: { atria } }), ignoreElements()));
  }
  return examples;
}

export const atriaTrainer: Trainer = {
  summary: 'sinus rhythm, flutter and blocked P waves, from the same',

  train(run) {
    const { seed } = run;
    const path = join(run.outDir, `${ATRIAL_MODEL_KIND.kind}.json`);
    const halves = ['challenge-2017', ...optionalDatabasesIn(run.dataDir).filter((name) => name !== 'cudb')];
    const examples = examplesOf(run);
    const treesFor = (question: Question): AtrialModelJson[Question] =>
      fit(examples[question], { ...FITTINGS[question], seed }).toJSON();
    writeModelFile(path, {
      ...ATRIAL_MODEL_KIND,
      trainedOn: `mitdb DS1 and paced records, svdb, the first half of nstdb, and the development halves of ${halves.join(', ')}`,
      command: `wardbeat train atria --seed ${seed}`,
      model: { sinus: treesFor('sinus'), flutter: treesFor('flutter'), blocked: treesFor('blocked') },
    });
    return path;
  },

  crossValidate: (run, foldCount) =>
    Object.entries(examplesOf(run)).map(([question, examples]) =>
      foldsTable(question, examples, { ...FITTINGS[question as Question], seed: run.seed }, foldCount),
    ),
};
