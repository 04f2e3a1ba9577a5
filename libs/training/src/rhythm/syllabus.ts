import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDevelopmentRecord, MITDB_SPLITS } from '@wardbeat/evaluation';
import { Random } from '@wardbeat/learn';
import { InputError } from '@wardbeat/protocol';
import { findRecordings } from '@wardbeat/records';
import { Curriculum } from '../beats/curriculum';
import { type Noise, readNoise } from '../beats/noise';
import { handheldLessons, icuLessons } from './challenge-lessons';
import { mitdbLessons, svdbLesson, vfdbLessons } from './holter-lessons';
import type { RhythmLesson } from './lesson';

const DATABASES = ['ltafdb', 'mitdb', 'svdb', 'nstdb', 'vfdb', 'challenge-2015', 'challenge-2017'] as const;
/** The wide-rhythm model uses these where they are there. `wardbeat download` cannot fetch the resting strips. */
const OPTIONAL = ['cudb', 'chapman', 'ptbxl'] as const;
const HISS = { rateHz: 250, length: 30_000 };

export type TrainingRecords = Record<(typeof DATABASES | typeof OPTIONAL)[number], string[]>;

export function optionalDatabasesIn(dataDir: string): string[] {
  return OPTIONAL.filter((name) => existsSync(join(dataDir, name)));
}

/** The records to learn from: none of DS2, and no held-out one. */
export function findTrainingRecords(dataDir: string): TrainingRecords {
  const absent = DATABASES.filter((name) => !existsSync(join(dataDir, name)));
  if (absent.length > 0) {
    throw new InputError(
      `The rhythm model needs ${absent.join(', ')} in ${dataDir}; see \`wardbeat download\``,
    );
  }
  const recordsOf = (database: string, keep: (name: string) => boolean = () => true): string[] =>
    existsSync(join(dataDir, database))
      ? findRecordings([join(dataDir, database)]).filter((path) => keep(basename(path)))
      : [];
  return {
    ltafdb: recordsOf('ltafdb'),
    mitdb: recordsOf('mitdb', (name) => !MITDB_SPLITS.ds2.includes(name)),
    svdb: recordsOf('svdb'),
    nstdb: recordsOf('nstdb', (name) => ['bw', 'em', 'ma'].includes(name)),
    vfdb: recordsOf('vfdb', isDevelopmentRecord),
    'challenge-2015': recordsOf('challenge-2015', isDevelopmentRecord),
    'challenge-2017': recordsOf('challenge-2017', isDevelopmentRecord),
    cudb: recordsOf('cudb', isDevelopmentRecord),
    chapman: recordsOf('chapman', isDevelopmentRecord),
    ptbxl: recordsOf('ptbxl', isDevelopmentRecord),
  };
}

export function noisesOf({ nstdb }: TrainingRecords, random: Random): Noise[] {
  const hiss: Noise = { rateHz: HISS.rateHz, samples: Float32Array.from(HISS, () => random.normal()) };
  return [...nstdb.flatMap((path) => readNoise(path)), hiss];
}

/** Every lesson that has a waveform. */
export function* waveformLessons(records: TrainingRecords, seed: number): Generator<RhythmLesson> {
  const random = new Random(seed);
  const noises = noisesOf(records, random);
  const curriculum = new Curriculum(noises, random);
  for (const path of records.mitdb) yield* mitdbLessons(path, curriculum);
  for (const path of records.svdb) yield svdbLesson(path);
  for (const path of records.vfdb) yield* vfdbLessons(path, noises, random);
  yield* icuLessons(records['challenge-2015']);
  yield* handheldLessons(records['challenge-2017']);
}
