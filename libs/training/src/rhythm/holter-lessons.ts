import { isWithin, referenceEpisodes } from '@wardbeat/evaluation';
import type { Random } from '@wardbeat/learn';
import { openRecording, readAnnotations } from '@wardbeat/records';
import type { Curriculum } from '../beats/curriculum';
import { addMishaps, changeSpeed, keepLead } from '../beats/distortions';
import {
  blockOf,
  durationOf,
  excerpt,
  type Patient,
  readPatient,
  readUnmarkedPatient,
} from '../beats/lesson';
import { addBurst, type Noise } from '../beats/noise';
import { type RhythmLesson, wavesLesson } from './lesson';

/** Makes fast conducted rhythms, wide ones too, of which the records hold few. */
const HASTE = 1.7;
const HASTY_S = 240;
const VARIATIONS = { recorded: false, distorted: 0.1, noisy: 0.3, synthetic: 0 };

const ECTOPY_REACH_S = 10;

/** Fibrillation is faster in some patients than in others. */
const FIBRILLATION_SPEEDS = [0.85, 1, 1.25, 1.5];
const LIGHT_NOISE_DB = 18;

export function* mitdbLessons(path: string, curriculum: Curriculum): Generator<RhythmLesson> {
  const record = readPatient(path, 'atr');
  const reference = readAnnotations(path, 'atr');
  const [af, flutter] = [referenceEpisodes(reference, 'afib'), referenceEpisodes(reference, 'flutter')];
  const isAf = (t: number): boolean | undefined => (isWithin(flutter, t) ? undefined : isWithin(af, t));
  yield { ...wavesLesson(record.name, record), isAf };
  yield { patient: record.name, blocks: [blockOf(keepLead(record, 0))], isAf };
  yield wavesLesson(record.name, changeSpeed(excerpt(record, 0, HASTY_S), HASTE));
  for (const [, variation] of curriculum.lessonsOf(record, VARIATIONS)) {
    yield { ...wavesLesson(record.name, variation), isAf: () => (af.length === 0 ? false : undefined) };
  }
}

/** Some of these records have AF without a label. No beat in AF is marked S, so S beats show its absence. */
export function svdbLesson(path: string): RhythmLesson {
  const recording = openRecording(path);
  const ectopic = readAnnotations(path, 'atr').filter(({ symbol }) => symbol === 'S');
  const hasEctopy = (fromS: number, toS: number): boolean => ectopic.some(({ t }) => fromS < t && t < toS);
  return {
    patient: recording.name,
    blocks: recording.blocks(),
    isAf: (t) => (hasEctopy(t - ECTOPY_REACH_S, t) && hasEctopy(t, t + ECTOPY_REACH_S) ? false : undefined),
  };
}

export function* vfdbLessons(
  path: string,
  noises: readonly Noise[],
  random: Random,
): Generator<RhythmLesson> {
  const reference = readAnnotations(path, 'atr');
  const record: Patient = {
    ...readUnmarkedPatient(path),
    truth: {
      beats: [],
      fibrillation: referenceEpisodes(reference, 'vfib'),
      unreadable: referenceEpisodes(reference, 'noise'),
    },
  };
  const toS = durationOf(record);
  for (const speed of FIBRILLATION_SPEEDS) {
    const copy = excerpt(record, 0, toS);
    if (speed !== 1) {
      const burst = { fromS: 0, toS, lead: random.below(record.signalsMv.length), snrDb: LIGHT_NOISE_DB };
      addBurst(addMishaps(copy, random), noises[random.below(noises.length)], burst, random);
    }
    const tachycardia = referenceEpisodes(reference, 'vtach').map((span) => ({
      fromS: span.fromS / speed,
      toS: span.toS / speed,
    }));
    yield wavesLesson(record.name, changeSpeed(copy, speed), tachycardia);
  }
}
