import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { methodLead } from '@wardbeat/methods';
import { InputError } from '@wardbeat/protocol';
import { type Annotation, openRecording, readAnnotations, type Recording } from '@wardbeat/records';
import { type BeatPair, type BeatTrack, pairBeats, type Span } from '../beats/pairing';
import { spansWhere, trackOfAnnotations } from '../beats/tracks';
import { MITDB_SPLITS } from '../mitdb-splits';

export const ALL_RECORDS = Object.values(MITDB_SPLITS).flat().sort();

/** Only the paced records have paced beats, so all four are needed for training and that class is not tested. */
export const TRAINING_RECORDS = [...MITDB_SPLITS.ds1, ...MITDB_SPLITS.paced];

/** Record 202 is left out of DS2: it is the same patient as 201 in DS1. */
export const UNSEEN_RECORDS = MITDB_SPLITS.ds2.filter((name) => name !== '202');

/** Those that every method reads, to train or to test. */
export const USED_RECORDS = [...TRAINING_RECORDS, ...UNSEEN_RECORDS].sort();

/** The beats and rhythms of a record, by its annotations or by an analysis. */
export interface Findings {
  readonly track: BeatTrack;
  readonly afib: Span[];
  readonly bigeminy: Span[];
}

export interface Reference extends Findings {
  /** Rhythms other than normal sinus rhythm, AF and bigeminy. */
  readonly otherRhythms: Span[];
}

export interface MitdbRecord {
  /** The one lead that the methods read. */
  readonly recording: Recording;
  readonly reference: Reference;
}

/** The MIT-BIH Arrhythmia Database in `dataFolder` or in its `mitdb` folder, by record name. */
export function openMitdb(dataFolder: string): Record<string, MitdbRecord> {
  const folder = [join(dataFolder, 'mitdb'), dataFolder].find(existsSync);
  if (!folder)
    throw new InputError(`there is no folder ${dataFolder}; "wardbeat download mitdb" fetches the data`);
  const isPresent = (name: string): boolean =>
    ['hea', 'dat', 'atr'].every((extension) => existsSync(join(folder, `${name}.${extension}`)));
  const absent = ALL_RECORDS.filter((name) => !isPresent(name));
  if (absent.length > 0) {
    const lack =
      absent.length === ALL_RECORDS.length
        ? 'holds no MIT-BIH records'
        : `lacks records ${absent.join(', ')}`;
    throw new InputError(`${folder} ${lack}; "wardbeat download mitdb" fetches them`);
  }
  return Object.fromEntries(ALL_RECORDS.map((name) => [name, openRecord(join(folder, name))]));
}

export function pairWithReference(
  { recording, reference }: MitdbRecord,
  track: BeatTrack,
  period: Partial<Span> = {},
): BeatPair[] {
  return pairBeats(reference.track, track, {
    fromS: 0,
    toS: recording.durationS ?? 0,
    rateHz: recording.rateHz,
    ...period,
  });
}

function openRecord(path: string): MitdbRecord {
  const lead = methodLead(openRecording(path).leads);
  return { recording: openRecording(path, { lead }), reference: referenceOf(readAnnotations(path, 'atr')) };
}

export function referenceOf(annotations: readonly Annotation[]): Reference {
  // The first rhythm mark stands a few samples into the record, and holds from its start.
  const marks = annotations
    .filter(({ symbol, aux }) => symbol === '+' && aux.startsWith('('))
    .map(({ t, aux }, index) => ({ t: index === 0 ? 0 : t, rhythm: aux.slice(1) }));
  return {
    track: trackOfAnnotations(annotations),
    afib: spansWhere(marks, ({ rhythm }) => rhythm === 'AFIB'),
    bigeminy: spansWhere(marks, ({ rhythm }) => rhythm === 'B'),
    otherRhythms: spansWhere(marks, ({ rhythm }) => !['N', 'AFIB', 'B'].includes(rhythm)),
  };
}
