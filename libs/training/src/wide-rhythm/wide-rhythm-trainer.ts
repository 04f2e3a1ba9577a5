import { join } from 'node:path';
import { analyzeBeats, type Judge, WIDE_RHYTHM_MODEL_KIND } from '@wardbeat/ecg';
import { collect } from '@wardbeat/evaluation';
import { writeModelFile } from '@wardbeat/learn';
import { ignoreElements, pipe } from 'rxjs';
import { blockOf } from '../beats/lesson';
import { Examples, fit, type Fitting } from '../rhythm/examples';
import { foldsTable } from '../rhythm/folds';
import { findTrainingRecords, optionalDatabasesIn } from '../rhythm/syllabus';
import type { Trainer, TrainingRun } from '../trainer';
import type { WideLesson } from './lesson';
import { wideLessons } from './syllabus';

export const FITTING: Fitting = {
  treeCount: 280,
  depth: 3,
  learningRate: 0.1,
  l2: 30,
  minLeafWeight: 5,
  featureShare: 0.3,
  rowsPerPatient: 300,
  rising: [
    'timing.typicalShare',
    'typical.qrsMs',
    'typical.durationMs',
    'typical.riseMs',
    'typical.bluntnessMs',
    'typical.slownessMs',
    'typical.widthMs',
    'typical.widthOverCycle',
    'typical.unrestBefore',
    'each.leastBluntnessMs',
    'each.bluntnessMs',
    'each.leastSlownessMs',
    'each.slownessMs',
    'each.likeness',
    'waves.waveFullness',
    'waves.slopeFullness',
    'waves.evenness',
    'waves.bendFullness',
    'waves.repetition',
  ],
  falling: [
    'timing.irregularity',
    'typical.spike',
    'typical.strokeShare',
    'waves.restingShare',
    'waves.fineShare',
    'waves.leakage',
    'timing.harmonic',
  ],
  // These told the few patients of the training data apart, and did not help with others.
  unused: /meanFrequency|bandwidth|drift|Trough|Hz|[hH]alfWave|Skew|place/,
};

/** Runs the lessons through the pipeline, with a judge that keeps what it is asked and never makes up its mind. */
export function wideExamples(lessons: Iterable<WideLesson>): Examples {
  const examples = new Examples();
  for (const { patient, kind, signal, isVentricular } of lessons) {
    const wideRhythm: Judge = (row, atS) => {
      examples.add(patient, row, isVentricular(atS), kind);
      return 0;
    };
    collect(
      { blocks: () => [blockOf(signal)] },
      pipe(analyzeBeats({ judges: { wideRhythm } }), ignoreElements()),
    );
  }
  return examples;
}

function examplesOf({ dataDir, seed, report }: TrainingRun): Examples {
  report('collecting examples');
  const examples = wideExamples(wideLessons(findTrainingRecords(dataDir), seed));
  report(`fitting ${examples.all.length} examples`);
  return examples;
}

export const wideRhythmTrainer: Trainer = {
  summary:
    'ventricular rhythms without a normal beat to compare with, from the same and cudb, chapman and ptbxl',

  train(run) {
    const path = join(run.outDir, `${WIDE_RHYTHM_MODEL_KIND.kind}.json`);
    const halves = ['vfdb', 'challenge-2015', 'challenge-2017', ...optionalDatabasesIn(run.dataDir)];
    writeModelFile(path, {
      ...WIDE_RHYTHM_MODEL_KIND,
      trainedOn: `mitdb DS1 and paced records, svdb, the first half of nstdb, and the development halves of ${halves.join(', ')}`,
      command: `wardbeat train wide-rhythm --seed ${run.seed}`,
      model: fit(examplesOf(run), { ...FITTING, seed: run.seed }).toJSON(),
    });
    return path;
  },

  crossValidate: (run, foldCount) => [
    foldsTable('ventricular', examplesOf(run), { ...FITTING, seed: run.seed }, foldCount),
  ],
};
