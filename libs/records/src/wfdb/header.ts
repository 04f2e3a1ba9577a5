import { InputError } from '@wardbeat/protocol';
import { basename } from 'node:path';
import { countField, numberField } from '../header-fields';
import { readTextStart } from '../text-file';
import { DEFAULT_COUNTS_PER_MV } from '../units';

/** A WFDB header, as header(5) of the WFDB Applications Guide defines it. */
export interface Header {
  frameRateHz: number;
  /** Null when the header leaves the length to the size of the signal files. */
  frames: number | null;
  signals: SignalSpec[];
  /** Only a multi-segment record has these, and it has no signal lines. */
  segments: Segment[];
}

export interface Segment {
  name: string;
  frames: number;
}

export interface SignalSpec {
  fileName: string;
  format: number;
  samplesPerFrame: number;
  skewFrames: number;
  byteOffset: number;
  /** Counts per unit. */
  gain: number;
  baseline: number;
  unit: string;
  initialValue: number;
  name: string;
}

const DEFAULT_RATE_HZ = 250;
const MAX_SAMPLES_PER_FRAME = 100_000;
const MAX_HEADER_BYTES = 4 * 2 ** 20;

const FORMAT_FIELD = /^(\d+)(?:x(\d+))?(?::(\d+))?(?:\+(\d+))?$/;
const GAIN_FIELD = /^([^(/]*)(?:\(([^)]*)\))?(?:\/(.*))?$/;

export function readHeader(path: string): Header {
  try {
    return parseHeader(readTextStart(path, MAX_HEADER_BYTES));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${basename(path)}: ${error.message}`) : error;
  }
}

function parseHeader(text: string): Header {
  const [recordLine, ...lines] = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'))
    .map((line) => line.split(/\s+/));
  if (!recordLine) throw new InputError('the header is empty');

  // The start time and date come last. They are not needed, so no spelling of them can fail.
  const [name, signalCount = '', rate = `${DEFAULT_RATE_HZ}`, length = '0'] = recordLine;
  // wfdb-python puts the folder in the name, as in `data/100`. A segment's line has a name and a length only.
  const listsSegments = (lines[0]?.length ?? 0) <= 2 && !/\.\w+$/.test(lines[0]?.[0] ?? '');
  const segmentCount = listsSegments ? /\/(\d+)$/.exec(name)?.[1] : undefined;
  const what = segmentCount === undefined ? 'signals' : 'segments';
  const expected = countField(segmentCount ?? signalCount, `number of ${what}`);
  if (lines.length < expected) {
    throw new InputError(`the header announces ${expected} ${what} and describes ${lines.length}`);
  }
  const frameRateHz = numberField(rate.split(/[/(]/)[0], 'sampling rate');
  if (frameRateHz <= 0) throw new InputError(`the sampling rate "${rate}" is not above zero`);

  const described = lines.slice(0, expected);
  return {
    frameRateHz,
    frames: countField(length, 'number of samples') || null,
    signals: what === 'signals' ? described.map(parseSignal) : [],
    segments: what === 'segments' ? described.map(parseSegment) : [],
  };
}

function parseSegment([name, length = '']: string[]): Segment {
  return { name, frames: countField(length, `length of segment ${name}`) };
}

function parseSignal(fields: string[], index: number): SignalSpec {
  const [fileName, formatField = '', gainField = '0', , zero = '0', initial = zero, , , ...name] = fields;
  const layout = FORMAT_FIELD.exec(formatField);
  if (!layout) throw new InputError(`the format "${formatField}" of signal ${index} is not understood`);
  const calibration = GAIN_FIELD.exec(gainField);
  if (!calibration) throw new InputError(`the gain "${gainField}" of signal ${index} is not understood`);

  const [format, samplesPerFrame, skewFrames, byteOffset] = layout.slice(1).map((part) => Number(part ?? 0));
  if (samplesPerFrame > MAX_SAMPLES_PER_FRAME) {
    throw new InputError(`signal ${index} has over ${MAX_SAMPLES_PER_FRAME} samples in a frame`);
  }
  const [, gain, baseline = zero, unit] = calibration;
  return {
    fileName,
    format,
    samplesPerFrame: samplesPerFrame || 1,
    skewFrames,
    byteOffset,
    gain: numberField(gain, `gain of signal ${index}`) || DEFAULT_COUNTS_PER_MV,
    baseline: numberField(baseline, `baseline of signal ${index}`),
    unit: unit || 'mV',
    initialValue: numberField(initial, `initial value of signal ${index}`),
    name: name.join(' ') || `signal ${index}`,
  };
}
