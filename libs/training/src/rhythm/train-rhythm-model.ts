import {
  analyzeBeats,
  type NamedFeatureRow,
  type Judge,
  judgeOf,
  type RhythmModelJson,
  trackRhythm,
} from '@wardbeat/ecg';
import { from } from 'rxjs';
import { Examples, fit, type Fitting } from './examples';
import { intervalExamples } from './interval-examples';
import type { RhythmLesson, Waves } from './lesson';
import { findTrainingRecords, waveformLessons } from './syllabus';

/** Faster ventricular tachycardia shades into flutter, so it serves as an example of neither. */
const SLOW_TACHYCARDIA_HZ = 2.7;
/** What the stand-in judges answer. It opens no episode, which would change the beats that are asked about. */
const UNDECIDED = -1;

export const FITTINGS: Record<keyof RhythmModelJson, Fitting> = {
  intervals: {
    treeCount: 80,
    depth: 4,
    learningRate: 0.15,
    minLeafWeight: 10,
    rowsPerPatient: Infinity,
    positiveWeight: 0.6,
  },
  atria: {
    treeCount: 160,
    depth: 3,
    learningRate: 0.1,
    l2: 20,
    minLeafWeight: 4,
    featureShare: 0.3,
    rowsPerPatient: 30,
    positiveWeight: 1.6,
    rising: ['rr.logOdds', 'beats.unevenShare', 'atria.qrsLikeness'],
    falling: [
      'beats.pWaveMatch',
      'atria.likeness',
      'atria.likenessAfterLongIntervals',
      'atria.likenessCloseToQrs',
      'atria.likenessToBestPartner',
      'atria.typicalShare',
    ],
  },
  fibrillation: {
    treeCount: 100,
    depth: 4,
    learningRate: 0.12,
    l2: 20,
    minLeafWeight: 4,
    featureShare: 0.4,
    rowsPerPatient: 1500,
    positiveWeight: 2,
    rising: ['waves.waveFullness', 'waves.slopeFullness', 'waves.bendFullness', 'waves.evenness'],
    falling: [
      'waves.restingShare',
      'waves.leakage',
      'waves.deepestTrough',
      'waves.longestHalfWaveS',
      'waves.fineShare',
      'waves.bandwidth',
    ],
  },
};

/** Runs the lessons through the pipeline, with judges that keep what they are asked and the true answer. */
export function waveformExamples(
  lessons: Iterable<RhythmLesson>,
  intervals: Judge,
): { atria: Examples; fibrillation: Examples } {
  const examples = { atria: new Examples(), fibrillation: new Examples() };
  for (const { patient, blocks, isAf, wavesAt } of lessons) {
    const atria: Judge = (row, atS) => {
      examples.atria.add(patient, row, isAf?.(atS));
      return UNDECIDED;
    };
    const fibrillation: Judge = (row, atS) => {
      examples.fibrillation.add(patient, row, isFibrillation(wavesAt?.(atS), row));
      return UNDECIDED;
    };
    from(blocks)
      .pipe(analyzeBeats({ judges: { fibrillation } }), trackRhythm({ model: { intervals, atria } }))
      .subscribe();
  }
  return examples;
}

function isFibrillation(waves: Waves | undefined, row: NamedFeatureRow): boolean | undefined {
  if (waves !== 'tachycardia') return waves && waves === 'fibrillation';
  return row.values[row.names.indexOf('waves.crossingsHz')] < SLOW_TACHYCARDIA_HZ ? false : undefined;
}

/** Rebuilds the rhythm model from the databases in `dataDir`, on the beats that the shipped beat model finds. */
export function trainRhythmModel(
  dataDir: string,
  seed: number,
  report: (progress: string) => void,
): RhythmModelJson {
  const records = findTrainingRecords(dataDir);
  report('AF from RR intervals');
  const intervals = fit(intervalExamples(records.ltafdb, seed), {
    ...FITTINGS.intervals,
    seed,
  }).toJSON();
  report('collecting examples of atrial activity and of fibrillation');
  const { atria, fibrillation } = waveformExamples(waveformLessons(records, seed), judgeOf(intervals));
  report(`fitting ${atria.all.length} and ${fibrillation.all.length} examples`);
  return {
    intervals,
    atria: fit(atria, { ...FITTINGS.atria, seed }).toJSON(),
    fibrillation: fit(fibrillation, { ...FITTINGS.fibrillation, seed }).toJSON(),
  };
}
