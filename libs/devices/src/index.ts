export { FrameRouter, type Route } from './profiles/frame-router';
export { decodePayload, type PayloadFormat } from './profiles/payload-format';
export { type DeviceProfile, deviceProfilesSchema } from './profiles/profile-schema';
export { TopicPattern } from './profiles/topic-pattern';
export { RateGate } from './rate/rate-gate';
export { type Arrival, arrivalOf } from './stream/arrival';
export { DeviceStream, type DropListener } from './stream/device-stream';
export {
  AGREEMENT_MS,
  claimedMs,
  type SignalHistory,
  startAfterMs,
  usualStartMs,
} from './stream/stream-origin';
