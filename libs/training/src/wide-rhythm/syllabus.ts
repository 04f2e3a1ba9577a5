import { LabelFile } from '@wardbeat/evaluation';
import { Random } from '@wardbeat/learn';
import { type Patient, readPatient, readUnmarkedPatient } from '../beats/lesson';
import { noisesOf, type TrainingRecords } from '../rhythm/syllabus';
import type { WideLesson } from './lesson';
import { arrestLessons, holterLessons, icuLesson, withOwnBeats } from './recorded-lessons';
import { scriptedLessons } from './scripted-lessons';

const ROUNDS = { holter: 6, strip: 0.5, wideStrip: 1.5 };

export function* wideLessons(records: TrainingRecords, seed: number): Generator<WideLesson> {
  const random = new Random(seed);
  const noises = noisesOf(records, random);
  for (const path of [...records.mitdb, ...records.svdb]) {
    const patient = readPatient(path, 'atr');
    yield* holterLessons(patient, noises, random);
    yield* scriptedLessons(patient, { rounds: ROUNDS.holter }, noises, random);
  }
  for (const path of [...records.vfdb, ...records.cudb]) yield* arrestLessons(path, noises, random);
  const alarms = new LabelFile('ALARMS');
  for (const path of records['challenge-2015']) yield icuLesson(path, alarms);
  for (const path of records['challenge-2017']) {
    const signal = readUnmarkedPatient(path);
    yield { patient: signal.name, kind: 'handheld', signal, isVentricular: () => false };
  }
  const findings = new LabelFile('LABELS.csv');
  for (const path of [...records.chapman, ...records.ptbxl]) {
    const [found = ''] = findings.fieldsOf(path);
    const signal = stripOf(readUnmarkedPatient(path), found.includes('paced'));
    yield { patient: signal.name, kind: 'resting strip', signal, isVentricular: () => false };
    const hasBlock = /bbb/.test(found);
    // An unspecific block is neither narrow nor wide.
    if (found.includes('other-block') && !hasBlock) continue;
    const rounds = hasBlock || found.includes('paced') ? ROUNDS.wideStrip : ROUNDS.strip;
    yield* scriptedLessons(signal, { rounds, hasBlock }, noises, random);
  }
}

/** Only the strip's usual beats are kept, under the name that its findings give them. */
export function stripOf(unmarked: Patient, isPaced: boolean): Patient {
  const { truth, ...patient } = withOwnBeats(unmarked);
  const beats = truth.beats.map(({ t, class: found }) => {
    if (found === 'V' || found === 'F') return { t, class: 'F', label: 'fusion' } as const;
    return isPaced
      ? ({ t, class: 'Q', label: 'paced' } as const)
      : ({ t, class: 'N', label: 'normal' } as const);
  });
  return { ...patient, truth: { ...truth, beats } };
}
