export { encodeBinaryFrame, isBinaryFrame } from './binary-frame';
export { decodeFrame } from './decode-frame';
export { batteryOfStatus, decodeStatus, type DeviceStatus } from './device-status';
export {
  checkSize,
  type Frame,
  FrameError,
  type FrameFault,
  isWholeMicrovolts,
  MAX_FRAME_BYTES,
  MAX_LEADS,
  MICROVOLTS_PER_MV,
} from './frame';
export { encodeJsonFrame, frameFromFields, SAMPLE_UNITS, type SampleUnit, withFewDigits } from './json-frame';
export { isJsonObject, parseJsonPayload } from './json-payload';
