import { median } from '@wardbeat/dsp';
import { isWithin, LabelFile, referenceEpisodes } from '@wardbeat/evaluation';
import { Random } from '@wardbeat/learn';
import { readAnnotations } from '@wardbeat/records';
import { keepLead } from '../beats/distortions';
import { type Patient, readPatient, readUnmarkedPatient } from '../beats/lesson';
import { noisesOf, type TrainingRecords } from '../rhythm/syllabus';
import { stripOf } from '../wide-rhythm/syllabus';
import type { AtrialLesson, AtrialRhythm } from './lesson';
import { scriptedLessons } from './scripted-lessons';

const ROUNDS = { holter: 4, strip: 0.35 };
/** A survey reaches about this far each way, and one across a change of rhythm has no single answer. */
const SURVEY_REACH_S = 6;
const STEADY_S = 0.04;
/** Flutter with 2:1 conduction is about this fast, or faster. */
const FLUTTER_RR_S = 0.46;

const RHYTHM_OF_LABEL = {
  sinus: 'sinus',
  bigeminy: 'sinus',
  trigeminy: 'sinus',
  flutter: 'flutter',
  afib: 'afib',
  junctional: 'other',
} as const;

/** As it is, and on each lead alone. None of these has a block. */
function* asRecorded(
  kind: string,
  signal: Patient,
  rhythmAt: AtrialLesson['rhythmAt'],
): Generator<AtrialLesson> {
  const alone = signal.signalsMv.length > 1 ? signal.signalsMv.map((_, lead) => keepLead(signal, lead)) : [];
  for (const each of [signal, ...alone])
    yield { patient: signal.name, kind, signal: each, rhythmAt, isBlockedAt: () => false };
}

function labelledRhythm(path: string): AtrialLesson['rhythmAt'] {
  const reference = readAnnotations(path, 'atr');
  const labelled = (Object.keys(RHYTHM_OF_LABEL) as (keyof typeof RHYTHM_OF_LABEL)[]).map(
    (label) => [RHYTHM_OF_LABEL[label], referenceEpisodes(reference, label)] as const,
  );
  const at = (t: number): AtrialRhythm | undefined => labelled.find(([, spans]) => isWithin(spans, t))?.[0];
  return (t) => (at(t - SURVEY_REACH_S) === at(t) && at(t + SURVEY_REACH_S) === at(t) ? at(t) : undefined);
}

/** svdb labels no rhythms, and its irregular stretches can be AF or flutter. So can the fast ones. */
function isCalmAt({ truth }: Patient, atS: number): boolean {
  const timesS = truth.beats.flatMap(({ t }) => (Math.abs(t - atS) < SURVEY_REACH_S ? t : []));
  const changesS = timesS.slice(2).map((t, index) => Math.abs(t - 2 * timesS[index + 1] + timesS[index]));
  const isFast = timesS.length > (2 * SURVEY_REACH_S) / FLUTTER_RR_S;
  return changesS.length > 0 && median(changesS) < STEADY_S && !isFast;
}

function rhythmOfStrip(findings: string): AtrialRhythm | undefined {
  if (findings.includes('flutter')) return findings.includes('afib') ? 'afib' : 'flutter';
  if (findings.includes('afib')) return 'afib';
  if (findings.includes('paced')) return 'other';
  return findings.includes('sinus') ? 'sinus' : undefined;
}

export function* atrialLessons(records: TrainingRecords, seed: number): Generator<AtrialLesson> {
  const random = new Random(seed);
  const noises = noisesOf(records, random);
  for (const path of records.mitdb) {
    const [patient, rhythmAt] = [readPatient(path, 'atr'), labelledRhythm(path)];
    yield* asRecorded('holter', patient, rhythmAt);
    const isAllSinus = patient.truth.beats.every(
      ({ t }) => rhythmAt(t) !== 'afib' && rhythmAt(t) !== 'other',
    );
    if (isAllSinus) yield* scriptedLessons(patient, ROUNDS.holter, noises, random);
  }
  for (const path of records.svdb) {
    const patient = readPatient(path, 'atr');
    yield* asRecorded('holter', patient, (t) => (isCalmAt(patient, t) ? 'unlabelled' : undefined));
  }
  const handheld = new LabelFile('REFERENCE.csv');
  for (const path of records['challenge-2017']) {
    const rhythm = ({ N: 'sinus', A: 'afib', '~': 'other' } as const)[handheld.fieldsOf(path)[0] as 'N'];
    if (rhythm) yield* asRecorded('handheld', readUnmarkedPatient(path), () => rhythm);
  }
  const strips = new LabelFile('LABELS.csv');
  for (const path of [...records.chapman, ...records.ptbxl]) {
    const [findings = ''] = strips.fieldsOf(path);
    // The block of flutter is no block of P waves.
    if (/av-block(?!-1)/.test(findings) && !findings.includes('flutter')) continue;
    const [strip, rhythm] = [readUnmarkedPatient(path), rhythmOfStrip(findings)];
    yield* asRecorded('resting strip', strip, () => rhythm);
    if (rhythm === 'sinus') yield* scriptedLessons(stripOf(strip, false), ROUNDS.strip, noises, random);
  }
}
