export type { RhythmBeat } from './beat-history';
export { fastRateBpm, meanRateBpm, steadyShare } from './heart-rate';
export type * from './rhythm-tick';
export { trackRhythm } from './track-rhythm';
export { findAfInBeatTimes } from './af/find-af-in-beat-times';
