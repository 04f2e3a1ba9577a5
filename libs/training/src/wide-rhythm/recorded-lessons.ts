import { analyzeBeats, FAST_RR_S } from '@wardbeat/ecg';
import { collect, icuAlarmAtS, isWithin, LabelFile, referenceEpisodes } from '@wardbeat/evaluation';
import type { ScoredBeat, Span } from '@wardbeat/evaluation';
import type { Random } from '@wardbeat/learn';
import { openRecording, readAnnotations } from '@wardbeat/records';
import { mergeMap, pipe } from 'rxjs';
import { changeSpeed } from '../beats/distortions';
import { blockOf, durationOf, excerpt, type Patient, readUnmarkedPatient } from '../beats/lesson';
import type { Noise } from '../beats/noise';
import { disguised, LOOK_BACK_S, type WideLesson } from './lesson';

const PIECE_S = 12;
const PIECES = { plain: 30, noisy: 30, ventricular: 40 };
const HEAVY_NOISE_DB = [-6, 12] as const;
const LIGHT_NOISE_DB = [14, 36] as const;
/** A record of cudb labels fibrillation alone, and after this long often runs into a tachycardia without a label. */
const CALM_S = 60;
/** A true alarm vouches for the ventricular beats in this much of the signal before it. */
const ALARM_CAUSE_S = 16;

type Answer = WideLesson['isVentricular'];

/** A ventricular tachycardia if every recent beat is V and they are fast; none if half or more are not V. */
function byBeats({ truth }: Patient): Answer {
  return (t) => {
    if (isWithin(truth.fibrillation, t) || isWithin(truth.fibrillation, t - LOOK_BACK_S)) return undefined;
    const beats = truth.beats.filter((beat) => beat.t < t && beat.t > t - LOOK_BACK_S);
    const ventricular = beats.filter((beat) => beat.class === 'V').length;
    if (ventricular === beats.length) return ventricular * FAST_RR_S > Math.min(t, LOOK_BACK_S) || undefined;
    return ventricular <= beats.length / 2 ? false : undefined;
  };
}

/** From a record with beat labels: pieces as they are and in heavy noise, and each tachycardia. */
export function* holterLessons(
  patient: Patient,
  noises: readonly Noise[],
  random: Random,
): Generator<WideLesson> {
  const lessonOf = (kind: string, signal: Patient): WideLesson => ({
    patient: patient.name,
    kind,
    signal,
    isVentricular: byBeats(signal),
  });
  const piece = (): Patient => excerpt(patient, random.between(0, durationOf(patient) - PIECE_S), PIECE_S);
  for (let count = 0; count < PIECES.plain; count++) yield lessonOf('holter', piece());
  for (let count = 0; count < PIECES.noisy; count++) {
    const noisy = disguised(changeSpeed(piece(), random.between(1, 1.3)), noises, HEAVY_NOISE_DB, random);
    yield lessonOf('holter in noise', noisy);
  }
  const answer = byBeats(patient);
  for (let t = PIECE_S; t < durationOf(patient); t += LOOK_BACK_S) {
    if (answer(t)) yield lessonOf('holter', excerpt(patient, t - LOOK_BACK_S, LOOK_BACK_S + 1));
  }
}

/** From vfdb or cudb, which label rhythms. Fibrillation counts as ventricular. */
export function* arrestLessons(
  path: string,
  noises: readonly Noise[],
  random: Random,
): Generator<WideLesson> {
  const patient = readUnmarkedPatient(path);
  const reference = readAnnotations(path, 'atr');
  const durationS = durationOf(patient);
  const conducted = referenceEpisodes(reference, 'conducted');
  const parts: [kind: string, isVentricular: boolean, episodes: Span[]][] = [
    ['ventricular tachycardia', true, referenceEpisodes(reference, 'vtach')],
    ['escape rhythm', true, referenceEpisodes(reference, 'ventricular')],
    ['fibrillation', true, referenceEpisodes(reference, 'vfib')],
    ['before an arrest', false, conducted.length > 0 ? conducted : [{ fromS: 0, toS: CALM_S }]],
  ];
  for (const [kind, isVentricular, episodes] of parts) {
    const spans = episodes
      .map(({ fromS, toS }) => ({ fromS, toS: Math.min(toS, durationS) }))
      .filter(({ fromS, toS }) => toS - fromS > LOOK_BACK_S);
    for (let count = 0; count < PIECES.ventricular && spans.length > 0; count++) {
      const { fromS, toS } = spans[random.below(spans.length)];
      const lengthS = Math.min(PIECE_S, toS - fromS);
      const piece = excerpt(patient, random.between(fromS, toS - lengthS), lengthS);
      const signal = count % 2 === 0 ? piece : disguised(piece, noises, LIGHT_NOISE_DB, random);
      yield { patient: patient.name, kind, signal, isVentricular: () => isVentricular };
    }
  }
}

/** The beats are model-labelled, by comparison with the patient's own normal beat. */
export function withOwnBeats(patient: Patient): Patient {
  const analysis = pipe(
    analyzeBeats({ judges: { wideRhythm: () => 0 } }),
    mergeMap((tick) => tick.beats),
  );
  const beats = collect({ blocks: () => [blockOf(patient)] }, analysis).map(({ event }): ScoredBeat => event);
  return { ...patient, truth: { ...patient.truth, beats } };
}

/** An ICU alarm of 2015. The false ones are what has fooled a monitor, and the true tachycardias are fast. */
export function icuLesson(path: string, labels: LabelFile): WideLesson {
  const signal = withOwnBeats(readUnmarkedPatient(path));
  const [kind, truth] = labels.fieldsOf(path);
  const alarmS = icuAlarmAtS(openRecording(path));
  const mayBeVentricular = truth === '1' && kind !== 'Tachycardia';
  const answer = byBeats(signal);
  const isVentricular: Answer = (t) => {
    if (t > alarmS) return undefined;
    if (!mayBeVentricular) return false;
    return (kind.startsWith('Ventricular') && t > alarmS - ALARM_CAUSE_S && answer(t)) || undefined;
  };
  return { patient: signal.name, kind: 'icu', signal, isVentricular };
}
