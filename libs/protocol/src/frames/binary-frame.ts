import { allocateSamples } from './allocate-samples';
import {
  type Calibration,
  checkCalibration,
  checkDevice,
  checkLeads,
  checkRate,
  checkSampleCount,
  checkSize,
  type Frame,
  FrameError,
  isWholeMicrovolts,
  MICROVOLTS_PER_MV,
  toMillivolts,
} from './frame';

/*
 * A little-endian header; the device's id and each lead's name, as a length byte and UTF-8; then the
 * samples, lead after lead. docs/devices.md has the table.
 */
const AT = { version: 2, flags: 3, rate: 4, time: 12, seq: 20, gain: 24, baseline: 28, count: 32, leads: 36 };
const HEADER_BYTES = 37;
const FLAG = { time: 1, seq: 2, leadOff: 4, floats: 8 };
const VERSION = 1;
const LITTLE_ENDIAN = true;
const MISSING_INT16 = -32768;
const MAX_INT16 = 32767;

const encoder = new TextEncoder();
const decoder = new TextDecoder();
const MAGIC = encoder.encode('WB');

export function isBinaryFrame(payload: Uint8Array): boolean {
  return payload[0] === MAGIC[0] && payload[1] === MAGIC[1];
}

export function decodeBinaryFrame(payload: Uint8Array): Frame {
  const view = openHeader(payload);
  const flags = payload[AT.flags];
  const leadOff = (flags & FLAG.leadOff) !== 0;
  const count = view.getUint32(AT.count, LITTLE_ENDIAN);
  checkSampleCount(count, leadOff);

  const namesStart = endOfLabels(payload, HEADER_BYTES, 1);
  const end = endOfLabels(payload, namesStart, payload[AT.leads]);
  const leads = readLeads(payload, namesStart, end);
  const leadBytes = count * (flags & FLAG.floats ? 4 : 2);
  const expectedBytes = end + leads.length * leadBytes;
  if (payload.length !== expectedBytes) {
    throw new FrameError(
      'malformed',
      `the header announces ${expectedBytes} bytes, and ${payload.length} came`,
    );
  }

  const calibration = checkCalibration(
    view.getFloat32(AT.gain, LITTLE_ENDIAN),
    view.getFloat32(AT.baseline, LITTLE_ENDIAN),
  );
  const read = flags & FLAG.floats ? readFloats : readIntegers;
  return {
    rateHz: checkRate(view.getFloat64(AT.rate, LITTLE_ENDIAN)),
    leads,
    samplesMv: leads.map((_, lead) => read(view, end + lead * leadBytes, count, calibration)),
    timeMs: flags & FLAG.time ? readTime(view) : undefined,
    seq: flags & FLAG.seq ? view.getUint32(AT.seq, LITTLE_ENDIAN) : undefined,
    leadOff,
    device: payload[HEADER_BYTES] === 0 ? undefined : checkDevice(labelAt(payload, HEADER_BYTES)),
  };
}

/** Every sample decodes to exactly the value it had: as 16-bit microvolts where they fit, or else as floats. */
export function encodeBinaryFrame(frame: Frame): Uint8Array {
  const asFloats = !frame.samplesMv.every(fitsIntegers);
  const labels = [frame.device ?? '', ...frame.leads].map((label) => encoder.encode(label));
  const labelBytes = labels.reduce((sum, label) => sum + 1 + label.length, 0);
  const leadBytes = frame.samplesMv[0].length * (asFloats ? 4 : 2);
  const payload = new Uint8Array(HEADER_BYTES + labelBytes + frame.leads.length * leadBytes);
  const view = new DataView(payload.buffer);

  payload.set(MAGIC);
  writeHeader(view, frame, asFloats);
  let at = HEADER_BYTES;
  for (const label of labels) {
    payload[at] = label.length;
    payload.set(label, at + 1);
    at += 1 + label.length;
  }
  const write = asFloats ? writeFloats : writeIntegers;
  frame.samplesMv.forEach((samplesMv, lead) => write(view, at + lead * leadBytes, samplesMv));
  return payload;
}

function openHeader(payload: Uint8Array): DataView {
  checkSize(payload);
  if (payload.length > AT.version && payload[AT.version] !== VERSION) {
    const version = payload[AT.version];
    throw new FrameError(
      'unknown-version',
      `the binary frame has version ${version}; only ${VERSION} is known`,
    );
  }
  if (payload.length < HEADER_BYTES)
    throw new FrameError('malformed', 'the binary frame ends inside its header');
  return new DataView(payload.buffer, payload.byteOffset, payload.length);
}

function writeHeader(view: DataView, frame: Frame, asFloats: boolean): void {
  const flags =
    (frame.timeMs === undefined ? 0 : FLAG.time) |
    (frame.seq === undefined ? 0 : FLAG.seq) |
    (frame.leadOff ? FLAG.leadOff : 0) |
    (asFloats ? FLAG.floats : 0);
  view.setUint8(AT.version, VERSION);
  view.setUint8(AT.flags, flags);
  view.setFloat64(AT.rate, frame.rateHz, LITTLE_ENDIAN);
  view.setFloat64(AT.time, frame.timeMs ?? 0, LITTLE_ENDIAN);
  view.setUint32(AT.seq, frame.seq ?? 0, LITTLE_ENDIAN);
  view.setFloat32(AT.gain, asFloats ? 1 : MICROVOLTS_PER_MV, LITTLE_ENDIAN);
  view.setUint32(AT.count, frame.samplesMv[0].length, LITTLE_ENDIAN);
  view.setUint8(AT.leads, frame.leads.length);
}

function readTime(view: DataView): number {
  const timeMs = view.getFloat64(AT.time, LITTLE_ENDIAN);
  if (!Number.isFinite(timeMs)) throw new FrameError('bad-field', 'the time is not a finite number');
  return timeMs;
}

function endOfLabels(payload: Uint8Array, start: number, count: number): number {
  let at = start;
  for (let label = 0; label < count; label++) {
    if (at >= payload.length) throw new FrameError('malformed', 'the binary frame ends inside its names');
    at += 1 + payload[at];
  }
  return at;
}

function labelAt(payload: Uint8Array, at: number): string {
  return decoder.decode(payload.subarray(at + 1, at + 1 + payload[at]));
}

/** Most frames name the same leads as the one before, and get the same list, which is also quick to compare. */
let latestNames: { bytes: Uint8Array; leads: readonly string[] } | undefined;

function readLeads(payload: Uint8Array, start: number, end: number): readonly string[] {
  if (latestNames && holdsAt(payload, start, end, latestNames.bytes)) return latestNames.leads;
  const leads: string[] = [];
  for (let at = start; at < end; at += 1 + payload[at]) leads.push(labelAt(payload, at));
  latestNames = { leads: checkLeads(leads), bytes: new Uint8Array(payload.subarray(start, end)) };
  return leads;
}

function holdsAt(payload: Uint8Array, start: number, end: number, bytes: Uint8Array): boolean {
  if (end - start !== bytes.length || end > payload.length) return false;
  for (let index = 0; index < bytes.length; index++)
    if (payload[start + index] !== bytes[index]) return false;
  return true;
}

function readIntegers(view: DataView, start: number, count: number, calibration: Calibration): Float32Array {
  const samplesMv = allocateSamples(count);
  for (let index = 0; index < count; index++) {
    const value = view.getInt16(start + 2 * index, LITTLE_ENDIAN);
    // As one conditional expression, V8 would box every value.
    if (value === MISSING_INT16) samplesMv[index] = NaN;
    else samplesMv[index] = toMillivolts(value, calibration);
  }
  return samplesMv;
}

function readFloats(view: DataView, start: number, count: number, calibration: Calibration): Float32Array {
  const samplesMv = allocateSamples(count);
  for (let index = 0; index < count; index++) {
    samplesMv[index] = toMillivolts(view.getFloat32(start + 4 * index, LITTLE_ENDIAN), calibration);
  }
  return samplesMv;
}

function fitsIntegers(samplesMv: Float32Array): boolean {
  for (const sampleMv of samplesMv) {
    const fits = Math.abs(sampleMv) <= MAX_INT16 / MICROVOLTS_PER_MV && isWholeMicrovolts(sampleMv);
    if (!fits && !Number.isNaN(sampleMv)) return false;
  }
  return true;
}

function writeIntegers(view: DataView, start: number, samplesMv: Float32Array): void {
  for (let index = 0; index < samplesMv.length; index++) {
    const value = Math.round(samplesMv[index] * MICROVOLTS_PER_MV);
    view.setInt16(start + 2 * index, Number.isNaN(value) ? MISSING_INT16 : value, LITTLE_ENDIAN);
  }
}

function writeFloats(view: DataView, start: number, samplesMv: Float32Array): void {
  for (let index = 0; index < samplesMv.length; index++) {
    view.setFloat32(start + 4 * index, samplesMv[index], LITTLE_ENDIAN);
  }
}
