import { InputError } from '../input-error';
import { MAX_RATE_HZ, MIN_RATE_HZ } from '../samples';

/** One message of samples from a device, whichever way it was encoded. */
export interface Frame {
  /** The rate that the device states. Its true rate may be a little off. */
  readonly rateHz: number;
  readonly leads: readonly string[];
  /** One array per lead, all of one length. NaN is a missing sample. Empty only with `leadOff`. */
  readonly samplesMv: readonly Float32Array[];
  /** The device's clock at the first sample: meant to be epoch time, but not to be trusted. */
  readonly timeMs?: number;
  readonly seq?: number;
  readonly leadOff?: boolean;
  /** Tells two devices on one bed apart. */
  readonly device?: string;
  readonly batteryPercent?: number;
}

export const MAX_FRAME_BYTES = 2 ** 20;
export const MAX_LEADS = 16;
export const MAX_LABEL_LENGTH = 64;
/** Far beyond any electrode, and small enough that no filter overflows. */
const MAX_SAMPLE_MV = 1e6;

/** What the one lead of a frame is called when the device gives it no name. */
export const UNNAMED_LEADS: readonly string[] = ['ECG'];

/** Why a frame was refused or dropped: a short, fixed list, fit for a metric's label. */
export type FrameFault =
  | 'too-large'
  | 'too-deep'
  | 'malformed'
  | 'unknown-version'
  | 'bad-topic'
  | 'bad-rate'
  | 'bad-unit'
  | 'bad-leads'
  | 'bad-samples'
  | 'bad-field'
  | 'duplicate'
  | 'late'
  | 'second-device'
  | 'too-fast';

export class FrameError extends InputError {
  override readonly name = 'FrameError';

  constructor(
    override readonly cause: FrameFault,
    message: string,
  ) {
    super(message);
  }
}

/** Millivolts are `(value - baseline) / gain`. */
export interface Calibration {
  readonly gain: number;
  readonly baseline: number;
}

export const MICROVOLTS_PER_MV = 1000;

export function checkSize(payload: Uint8Array): void {
  if (payload.length <= MAX_FRAME_BYTES) return;
  throw new FrameError(
    'too-large',
    `the message has ${payload.length} bytes; the limit is ${MAX_FRAME_BYTES}`,
  );
}

export function checkRate(rateHz: unknown): number {
  if (typeof rateHz === 'number' && rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ) return rateHz;
  throw new FrameError('bad-rate', `"fs" must be a number from ${MIN_RATE_HZ} to ${MAX_RATE_HZ}`);
}

export function checkCalibration(gain: unknown, baseline: unknown): Calibration {
  if (!isFiniteNumber(gain) || gain === 0) {
    throw new FrameError('bad-unit', 'ADC counts need a "gain": the counts per mV, not 0');
  }
  if (!isFiniteNumber(baseline)) throw new FrameError('bad-unit', '"baseline" must be a number');
  return { gain, baseline };
}

export function checkLeads(leads: readonly string[]): readonly string[] {
  if (leads.length === 0 || leads.length > MAX_LEADS) {
    throw new FrameError('bad-leads', `a frame needs 1 to ${MAX_LEADS} leads, and has ${leads.length}`);
  }
  if (!leads.every(isLabel)) {
    throw new FrameError('bad-leads', `a lead's name must be 1 to ${MAX_LABEL_LENGTH} printable characters`);
  }
  if (leads.some((name, index) => leads.indexOf(name) !== index)) {
    throw new FrameError('bad-leads', 'two leads have the same name');
  }
  return leads;
}

export function checkDevice(device: unknown): string {
  if (isLabel(device)) return device;
  throw new FrameError('bad-field', `"device" must be 1 to ${MAX_LABEL_LENGTH} printable characters`);
}

/** Anything but a percentage is ignored: a device may have used this field in its own way. */
export function readBattery(battery: unknown): number | undefined {
  return isFiniteNumber(battery) && battery >= 0 && battery <= 100 ? battery : undefined;
}

export function checkSampleCount(count: number, leadOff: boolean): void {
  if (count === 0 && !leadOff) throw new FrameError('bad-samples', 'the frame has no samples');
}

export function toMillivolts(value: number, { gain, baseline }: Calibration): number {
  const millivolts = (value - baseline) / gain;
  if (Math.abs(millivolts) > MAX_SAMPLE_MV) {
    throw new FrameError(
      'bad-samples',
      `a sample is beyond ${MAX_SAMPLE_MV} mV; check the unit and the gain`,
    );
  }
  return millivolts;
}

/** True when a whole number of microvolts decodes to exactly this sample. */
export function isWholeMicrovolts(sampleMv: number): boolean {
  return Math.fround(Math.round(sampleMv * MICROVOLTS_PER_MV) / MICROVOLTS_PER_MV) === sampleMv;
}

export function isFiniteNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

const LABEL = new RegExp(`^\\P{Cc}{1,${MAX_LABEL_LENGTH}}$`, 'u');

function isLabel(value: unknown): value is string {
  return typeof value === 'string' && LABEL.test(value);
}
