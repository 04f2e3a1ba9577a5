import { readBattery } from './frame';

/**
 * The messages of the `status` topic, each a bare word.
 *
 * - `offline`: the last will. The device may return, and its stream stays open.
 * - `ended`: the recording is over. What is pending is flushed, and the next frame begins a new stream.
 */
const DEVICE_STATUSES = ['online', 'offline', 'ended'] as const;
export type DeviceStatus = (typeof DEVICE_STATUSES)[number];

const MAX_STATUS_BYTES = 32;
const MAX_REPORT_BYTES = 4096;
const utf8 = new TextDecoder();

/** Null for anything else: devices are free to put their own messages on the topic. */
export function decodeStatus(payload: Uint8Array): DeviceStatus | null {
  if (payload.length > MAX_STATUS_BYTES) return null;
  const word = utf8.decode(payload).trim().toLowerCase();
  return DEVICE_STATUSES.find((status) => status === word) ?? null;
}

/** Of a status such as `{"battery": 80}`. */
export function batteryOfStatus(payload: Uint8Array): number | undefined {
  if (payload.length > MAX_REPORT_BYTES) return undefined;
  try {
    return readBattery(JSON.parse(utf8.decode(payload))?.battery);
  } catch {
    return undefined;
  }
}
