import { InputError } from '@wardbeat/protocol';
import { readBytes } from './file-bytes';
import { readTextStart } from './text-file';

export type Format = 'wfdb' | 'edf' | 'ishne' | 'aecg' | 'csv';

const BYTES_TO_JUDGE = 2 ** 14;
const EXPORT_INSTEAD = 'which is not read; export it as HL7 aECG, ISHNE, EDF or CSV';

/** Files that people take for recordings: a mark, its place, and what to do about each. */
const REFUSED: [string, number, string][] = [
  ['PK\x03\x04', 0, 'this is a workbook or a ZIP archive; save it as CSV, or unpack it'],
  ['\xd0\xcf\x11\xe0', 0, 'this is an Excel 97 workbook; save it as CSV'],
  ['\x1f\x8b', 0, 'this file is compressed with gzip; unpack it first'],
  ['MATLAB', 0, 'a MATLAB file is read only as part of a WFDB record, and its .hea file is missing'],
  ['fLaC', 0, 'a FLAC file is read only as part of a WFDB record; name its .hea file'],
  ['%PDF', 0, 'this is a PDF document, which holds no samples'],
  ['\x89PNG', 0, 'this is a picture, which holds no samples'],
  ['\xff\xd8\xff', 0, 'this is a picture, which holds no samples'],
  ['ANN  1.0', 0, 'this is an ISHNE annotation file; name the .ecg file that has the samples'],
  ['SCPECG', 16, `this is an SCP-ECG file, ${EXPORT_INSTEAD}`],
  ['DICM', 128, `this is a DICOM file, ${EXPORT_INSTEAD}`],
  ['ALIVE\0', 0, 'this is an AliveCor (Kardia) ATC file, which is not read; convert it to EDF'],
  ['@  MFER', 0, `this is an MFER file, ${EXPORT_INSTEAD}`],
  ['@ MFR ', 0, `this is an MFER file, ${EXPORT_INSTEAD}`],
  ['GDF ', 0, 'this is a GDF file, which is not read; convert it to EDF'],
  ['\x89HDF', 0, 'this is an HDF5 file, which is not read; save the samples as CSV'],
  ['\x93NUMPY', 0, 'this is a NumPy file, which is not read; save the samples as CSV'],
  ['WAVE', 8, 'this is a WAV file, which is not read; save the samples as CSV'],
];

/** For the editions that lack the mark. */
const REFUSED_ENDINGS: [RegExp, string][] = [
  [/\.scp$/i, 'SCPECG'],
  [/\.(dcm|dicom)$/i, 'DICM'],
  [/\.atc$/i, 'ALIVE\0'],
  [/\.(mwf|mfer)$/i, '@  MFER'],
];

const OTHER_XML: Record<string, string> = {
  restingecgdata: `this is a Philips Sierra XML file, ${EXPORT_INSTEAD}`,
  RestingECG: `this is a GE MUSE XML file, ${EXPORT_INSTEAD}`,
  CardiologyXML: `this is a GE CardioSoft XML file, ${EXPORT_INSTEAD}`,
  HealthData: 'this is the index of an Apple Health export; name its electrocardiograms folder',
};

export const EDF_ENDING = /\.[eb]df$/i;
export const CSV_ENDING = /\.[ct]sv$/i;

/** The format of a file that is no part of a WFDB record. Throws for a known one that is not read. */
export function formatOf(path: string): Format {
  const start = readBytes(path, 0, 256).toString('latin1');
  if (start.startsWith('ISHNE')) return 'ishne';
  const marked = REFUSED.find(([mark, place]) => start.startsWith(mark, place));
  if (marked) throw new InputError(marked[2]);
  const startsAsEdf = ['0       ', '\xffBIOSEMI'].includes(start.slice(0, 8)) && !start.includes('\n');
  if (EDF_ENDING.test(path) || (startsAsEdf && !CSV_ENDING.test(path))) return 'edf';

  const root = xmlRootOf(readTextStart(path, BYTES_TO_JUDGE));
  if (root === 'AnnotatedECG') return 'aecg';
  if (root !== undefined) {
    throw new InputError(
      Object.hasOwn(OTHER_XML, root)
        ? OTHER_XML[root]
        : `this XML file starts with <${root}>, and only HL7 aECG (<AnnotatedECG>) is read`,
    );
  }
  const mark = REFUSED_ENDINGS.find(([ending]) => ending.test(path))?.[1];
  const refusal = REFUSED.find(([known]) => known === mark);
  if (refusal) throw new InputError(refusal[2]);
  return 'csv';
}

export function hasRefusedEnding(name: string): boolean {
  return REFUSED_ENDINGS.some(([ending]) => ending.test(name));
}

function xmlRootOf(text: string): string | undefined {
  if (!/^\s*<[?!a-z]/i.test(text)) return undefined;
  const markup = text.replace(/<!--.*?(-->|$)/gs, '');
  return /<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([a-z][\w.-]{0,60})/i.exec(markup)?.[1];
}
