import { InputError } from '@wardbeat/protocol';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { isFile } from './file-bytes';
import { CSV_ENDING, EDF_ENDING, type Format, formatOf, hasRefusedEnding } from './known-formats';
import { MAX_RECORDINGS_IN_FILE } from './pick-part';
import { READERS } from './readers';
import { readHeader } from './wfdb/header';

export interface Location {
  /** The file's name without folder or extension, and with the recording's number if it has one. */
  name: string;
  format: Format;
  file: string;
  /** Which of the file's recordings, from 1, as in `signal.csv#2`. */
  part?: number;
}

const HEADER_ENDING = /\.hea$/i;
const SIGNAL_FILE_ENDING = /\.(dat|mat)$/i;
/** Other things have these endings too, so the content decides. */
const SHARED_ENDING = /\.(ecg|ishne|hol|xml|aecg)$/i;
const NUMBERED_PART = /^(.+)#([1-9]\d*)$/;

/**
 * Replaces each folder by the recordings in it, in order of name, and a file of several recordings by `file#1`,
 * `file#2` and so on. A WFDB record comes without `.hea`.
 */
export function findRecordings(paths: readonly string[]): string[] {
  return paths
    .flatMap((path) => {
      const isFolder = existsSync(path) && statSync(path).isDirectory() && !headerOf(path);
      return isFolder ? recordingsIn(path) : [withoutHeaderEnding(path)];
    })
    .flatMap(partsOf);
}

export function locateRecording(path: string): Location {
  const isOwnFile = isFile(path) && (EDF_ENDING.test(path) || CSV_ENDING.test(path));
  const header = isOwnFile ? undefined : (headerOf(path) ?? headerOf(path.replace(SIGNAL_FILE_ENDING, '')));
  if (header) return { name: basename(withoutHeaderEnding(header)), format: 'wfdb', file: header };
  if (isFile(path)) return { name: parse(path).name, format: formatOf(path), file: path };

  const [, file = '', part] = NUMBERED_PART.exec(path) ?? [];
  if (!isFile(file)) {
    throw new InputError(existsSync(path) ? 'not a regular file' : 'no such file or WFDB record');
  }
  return { name: `${parse(file).name}-${part}`, format: formatOf(file), file, part: Number(part) };
}

export function withoutHeaderEnding(path: string): string {
  return path.replace(HEADER_ENDING, '');
}

export function headerOf(recordPath: string): string | undefined {
  return ['.hea', '.HEA'].map((ending) => withoutHeaderEnding(recordPath) + ending).find(isFile);
}

function partsOf(path: string): string[] {
  const count = unlessBroken(1, () => {
    const { format, file, part } = locateRecording(path);
    return part === undefined ? (READERS[format].countRecordings?.(file) ?? 1) : 1;
  });
  return count > 1 && count <= MAX_RECORDINGS_IN_FILE
    ? Array.from({ length: count }, (_, index) => `${path}#${index + 1}`)
    : [path];
}

function recordingsIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => !name.startsWith('.'));
  const headers = names.filter((name) => HEADER_ENDING.test(name));
  const segments = new Set(headers.flatMap((name) => segmentsOf(join(folder, name))));
  // In a PhysioNet database, which a RECORDS list marks, the tables hold labels and not signals.
  const isDatabase = names.includes('RECORDS');
  const isRecording = (name: string): boolean =>
    SHARED_ENDING.test(name)
      ? unlessBroken(false, () => formatOf(join(folder, name)) !== 'csv')
      : EDF_ENDING.test(name) || (CSV_ENDING.test(name) && !isDatabase);
  const found = [
    ...headers.map(withoutHeaderEnding).filter((record) => !segments.has(record)),
    ...names.filter(isRecording),
  ];
  // Opening these says what they are, which helps more than an empty list.
  if (found.length === 0) found.push(...names.filter(hasRefusedEnding));
  if (found.length === 0) {
    throw new InputError(`${folder}: the folder holds no WFDB, EDF or CSV recording, nor ISHNE or aECG`);
  }
  return found.sort().map((name) => join(folder, name));
}

function segmentsOf(headerPath: string): string[] {
  return unlessBroken([], () => readHeader(headerPath).segments.map(({ name }) => name));
}

/** A broken file is reported when it is opened, and must not hide the others. */
function unlessBroken<Result>(otherwise: Result, read: () => Result): Result {
  try {
    return read();
  } catch {
    return otherwise;
  }
}
