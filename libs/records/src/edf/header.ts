import { InputError } from '@wardbeat/protocol';
import { isUtf8 } from 'node:buffer';
import { readBytes } from '../file-bytes';
import { countField, numberField } from '../header-fields';

/** The header of EDF (Kemp et al. 1992), EDF+ (Kemp and Olivan 2003) and BioSemi's 24-bit BDF. */
export interface EdfHeader {
  sampleBytes: 2 | 3;
  headerBytes: number;
  /** Negative while the recorder has not closed the file. */
  recordCount: number;
  recordS: number;
  recordBytes: number;
  /** Each data record states its own start, and may follow a gap. */
  discontinuous: boolean;
  signals: EdfSignal[];
}

export interface EdfSignal {
  label: string;
  transducer: string;
  unit: string;
  samplesPerRecord: number;
  /** Where its samples start in a data record. */
  byteOffset: number;
  /** Parsed on demand: a fault in a signal that is not read does no harm. */
  range(): { physicalMin: number; physicalMax: number; digitalMin: number; digitalMax: number };
}

/** The width of each text field, in the file's order. */
export const FILE_FIELDS = {
  version: 8,
  patient: 80,
  recording: 80,
  startDate: 8,
  startTime: 8,
  headerBytes: 8,
  kind: 44,
  recordCount: 8,
  recordS: 8,
  signalCount: 4,
};

/** These follow field by field: every signal's label, then every signal's transducer, and so on. */
export const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  prefiltering: 80,
  samplesPerRecord: 8,
  reserved: 32,
};

/** The size of the file's fields, and of each signal's. */
export const FIELDS_BYTES = 256;

export function readEdfHeader(path: string): EdfHeader {
  const [file] = readFields(path, 0, FILE_FIELDS, 1);
  const isBdf = file.version.endsWith('BIOSEMI');
  if (!isBdf && file.version !== '0') throw new InputError('the file does not start as EDF or BDF does');
  const sampleBytes = isBdf ? 3 : 2;

  const signalCount = countField(file.signalCount, 'number of signals');
  let recordBytes = 0;
  const signals = readFields(path, FIELDS_BYTES, SIGNAL_FIELDS, signalCount).map((fields): EdfSignal => {
    const { label, transducer, unit } = fields;
    const samplesPerRecord = countField(fields.samplesPerRecord, `number of samples of ${label}`);
    const byteOffset = recordBytes;
    recordBytes += samplesPerRecord * sampleBytes;
    const range: EdfSignal['range'] = () => ({
      physicalMin: decimal(fields.physicalMin, `physical minimum of ${label}`),
      physicalMax: decimal(fields.physicalMax, `physical maximum of ${label}`),
      digitalMin: decimal(fields.digitalMin, `digital minimum of ${label}`),
      digitalMax: decimal(fields.digitalMax, `digital maximum of ${label}`),
    });
    return { label, transducer, unit, samplesPerRecord, byteOffset, range };
  });

  return {
    sampleBytes,
    headerBytes: FIELDS_BYTES * (1 + signalCount),
    recordCount: decimal(file.recordCount, 'number of data records'),
    recordS: decimal(file.recordS, 'duration of a data record'),
    recordBytes,
    discontinuous: /^[EB]DF\+D/.test(file.kind),
    signals,
  };
}

function readFields<Name extends string>(
  path: string,
  position: number,
  widths: Record<Name, number>,
  items: number,
): Record<Name, string>[] {
  const bytes = readBytes(path, position, items * FIELDS_BYTES);
  if (bytes.length < items * FIELDS_BYTES) throw new InputError('the file ends inside its EDF header');
  const fields = Array.from({ length: items }, () => ({}) as Record<Name, string>);
  let at = 0;
  for (const [name, width] of Object.entries(widths) as [Name, number][]) {
    for (const item of fields) {
      item[name] = decodeText(bytes.subarray(at, at + width));
      at += width;
    }
  }
  return fields;
}

/** The standard asks for ASCII and spaces, but "µV" comes in Latin-1 and UTF-8, and padding as NUL. */
function decodeText(bytes: Buffer): string {
  const text = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  return text.replaceAll('\0', ' ').trim();
}

/** Some recorders write their locale's decimal comma. */
function decimal(text: string, what: string): number {
  return numberField(text.replace(',', '.'), what);
}
