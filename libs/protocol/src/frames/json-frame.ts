import { allocateSamples } from './allocate-samples';
import {
  type Calibration,
  checkCalibration,
  checkDevice,
  checkLeads,
  checkRate,
  checkSampleCount,
  type Frame,
  FrameError,
  isFiniteNumber,
  isWholeMicrovolts,
  MICROVOLTS_PER_MV,
  readBattery,
  toMillivolts,
  UNNAMED_LEADS,
} from './frame';
import { isJsonObject } from './json-payload';

export const SAMPLE_UNITS = ['mV', 'uV', 'adu'] as const;
export type SampleUnit = (typeof SAMPLE_UNITS)[number];

/** Checks the fields of a JSON frame. Unknown fields are ignored, and `null` is the same as absent. */
export function frameFromFields(fields: unknown): Frame {
  if (!isJsonObject(fields)) throw new FrameError('malformed', 'a frame must be a JSON object');
  const rateHz = checkRate(fields.fs);
  const calibration = readCalibration(fields);
  const leadOff = readLeadOff(fields.leadOff);
  const { leads, lists } = readLeads(fields, leadOff);
  const samplesMv = lists.map((list) => readSamples(list, calibration));
  if (samplesMv.some((samples) => samples.length !== samplesMv[0].length)) {
    throw new FrameError('bad-leads', 'the leads have different numbers of samples');
  }
  checkSampleCount(samplesMv[0].length, leadOff);
  const device = isAbsent(fields.device) ? undefined : checkDevice(fields.device);
  return {
    rateHz,
    leads,
    samplesMv,
    timeMs: readTime(fields.t),
    seq: readSeq(fields.seq),
    leadOff,
    device,
    batteryPercent: readBattery(fields.battery),
  };
}

/** Every sample decodes to exactly the value it had. */
export function encodeJsonFrame(frame: Frame): string {
  const lists = frame.samplesMv.map((samples) => Array.from(samples, withFewDigits));
  const isUnnamed = frame.leads.length === 1 && frame.leads[0] === UNNAMED_LEADS[0];
  return JSON.stringify({
    fs: frame.rateHz,
    unit: 'mV',
    t: frame.timeMs,
    seq: frame.seq,
    device: frame.device,
    battery: frame.batteryPercent,
    leadOff: frame.leadOff || undefined,
    samples: isUnnamed ? lists[0] : undefined,
    leads: isUnnamed ? undefined : Object.fromEntries(frame.leads.map((name, lead) => [name, lists[lead]])),
  });
}

/** 0.12 for the 32-bit float 0.11999999731779099, where that loses nothing. */
export function withFewDigits(sampleMv: number): number {
  return isWholeMicrovolts(sampleMv)
    ? Math.round(sampleMv * MICROVOLTS_PER_MV) / MICROVOLTS_PER_MV
    : sampleMv;
}

function readCalibration({ unit, gain, baseline }: Record<string, unknown>): Calibration {
  if (unit === 'mV' || isAbsent(unit)) return { gain: 1, baseline: 0 };
  if (unit === 'uV') return { gain: MICROVOLTS_PER_MV, baseline: 0 };
  if (unit === 'adu') return checkCalibration(gain, baseline ?? 0);
  throw new FrameError('bad-unit', `"unit" must be one of ${SAMPLE_UNITS.join(', ')}`);
}

function readLeads(
  { samples, leads }: Record<string, unknown>,
  leadOff: boolean,
): { leads: readonly string[]; lists: unknown[] } {
  if (isAbsent(leads)) return { leads: UNNAMED_LEADS, lists: [samples ?? (leadOff ? [] : undefined)] };
  if (!isAbsent(samples)) throw new FrameError('bad-leads', 'a frame has "samples" or "leads", not both');
  if (!isJsonObject(leads))
    throw new FrameError('bad-leads', '"leads" must map each name to a list of samples');
  return { leads: checkLeads(Object.keys(leads)), lists: Object.values(leads) };
}

function readSamples(list: unknown, calibration: Calibration): Float32Array {
  if (!Array.isArray(list)) throw new FrameError('bad-samples', 'the samples must be a list of numbers');
  const samplesMv = allocateSamples(list.length);
  for (let index = 0; index < list.length; index++) {
    const value: unknown = list[index];
    if (typeof value === 'number') samplesMv[index] = toMillivolts(value, calibration);
    else if (value === null) samplesMv[index] = NaN;
    else throw new FrameError('bad-samples', `sample ${index} is neither a number nor null`);
  }
  return samplesMv;
}

function readTime(value: unknown): number | undefined {
  if (isAbsent(value)) return undefined;
  if (isFiniteNumber(value)) return value;
  throw new FrameError('bad-field', '"t" must be a number of milliseconds');
}

function readSeq(value: unknown): number | undefined {
  if (isAbsent(value)) return undefined;
  if (Number.isSafeInteger(value)) return value as number;
  throw new FrameError('bad-field', '"seq" must be a whole number');
}

function readLeadOff(value: unknown): boolean {
  if (value === true || value === 1) return true;
  if (value === false || value === 0 || isAbsent(value)) return false;
  throw new FrameError('bad-field', '"leadOff" must be true or false');
}

function isAbsent(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}
