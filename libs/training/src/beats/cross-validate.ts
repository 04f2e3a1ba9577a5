import { analyzeBeats, type BeatModel, TrainedBeatModel } from '@wardbeat/ecg';
import {
  type BeatPair,
  beatStatistics,
  formatPercent,
  LEARNING_PERIOD_S,
  pairBeats,
  type ReportPart,
  trackOfEvents,
} from '@wardbeat/evaluation';
import { type BeatEvent, InputError } from '@wardbeat/protocol';
import { mergeMap, of } from 'rxjs';
import type { Course } from './course';
import { keepLead } from './distortions';
import { blockOf, durationOf, type Patient } from './lesson';
import { collectExamples, fitBeatModel } from './train-beat-model';

const SCORED_CLASSES = ['V', 'S'] as const;

/** Scores every patient, through the whole pipeline, with a model that was fitted without that patient. */
export function crossValidate(course: Course, foldCount: number): ReportPart[] {
  const { patients, sources, seed, report } = course;
  if (patients.length < foldCount) {
    throw new InputError(`${foldCount} folds need as many records, and there are ${patients.length}`);
  }
  const collected = collectExamples(course);
  const modelOf = new Map<Patient, BeatModel>();
  for (let fold = 0; fold < foldCount; fold++) {
    report(`fitting fold ${fold + 1} of ${foldCount}`);
    const leftOut = patients.filter((_, index) => index % foldCount === fold);
    const model = new TrainedBeatModel(
      fitBeatModel(
        collected,
        seed,
        leftOut.map(({ name }) => name),
      ),
    );
    for (const patient of leftOut) modelOf.set(patient, model);
  }
  const rows = [...sources].flatMap(([source, members]) => [
    [source, 'all', ...figuresOf(members.flatMap((each) => pairsOf(each, modelOf.get(each))))],
    [source, 'first', ...figuresOf(members.flatMap((each) => pairsOf(keepLead(each, 0), modelOf.get(each))))],
  ]);
  return [
    {
      type: 'table',
      caption: `Gross figures in % on unseen patients, by ${foldCount} patient-wise folds, from ${LEARNING_PERIOD_S} s`,
      columns: [
        'Records',
        'Leads',
        ...['QRS', ...SCORED_CLASSES].flatMap((name) => [`${name} Se`, `${name} +P`]),
      ],
      rows,
    },
  ];
}

function pairsOf(patient: Patient, model: BeatModel | undefined): BeatPair[] {
  const events: BeatEvent[] = [];
  of(blockOf(patient))
    .pipe(
      // The noise model has seen every patient.
      analyzeBeats({ model, judges: { noise: null } }),
      mergeMap((tick) => tick.beats),
    )
    .subscribe(({ event }) => events.push(event));
  const period = { fromS: LEARNING_PERIOD_S, toS: durationOf(patient), rateHz: patient.rateHz };
  return pairBeats(patient.truth, trackOfEvents(events), period);
}

function figuresOf(pairs: readonly BeatPair[]): string[] {
  const { qrs, classes } = beatStatistics(pairs);
  const detections = [qrs, ...SCORED_CLASSES.map((name) => classes[name])];
  return detections.flatMap(({ se, ppv }) => [formatPercent(se), formatPercent(ppv)]);
}
