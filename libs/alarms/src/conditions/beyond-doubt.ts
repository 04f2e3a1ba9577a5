import { type EctopicRun, type RhythmBeat, steadyShare } from '@wardbeat/ecg';

/* On a calm signal no beat is in doubt, and these tests change nothing. */

/** Noise comes in bunches, so a run holds more of it than its beats' doubts add up to. */
const RUN_DOUBT_WEIGHT = 2;
/** In beats. One that was missed is enough to make a rate slow. */
const MAX_SLOW_DOUBT = 0.7;

/** A rhythm keeps time when this share of its intervals lie this near to their median. Noise does not. */
const STEADY = { share: 0.5, within: 0.1 };

/** Whether the rate of the `count` beats that end with `last` is above the limit without those in doubt, or keeps time. */
export function isSurelyFast(last: RhythmBeat, count: number, rateBpm: number, limitBpm: number): boolean {
  if (rateBpm <= limitBpm) return false;
  return rateBpm * (1 - last.doubtIn(count) / count) > limitBpm || keepsTime(last, count);
}

/** Whether the `count` beats that end with `last` are the patient's, with nothing between them that could be one. */
export function isSurelySlow(last: RhythmBeat, count: number): boolean {
  return last.gapDoubtIn(count - 1) + last.doubtIn(count) < MAX_SLOW_DOUBT;
}

/** Whether a run has `limitBeats` without those in doubt, or else is longer than that and keeps time. */
export function isSurelyLong({ beats, lastBeat }: EctopicRun, limitBeats: number): boolean {
  if (Math.round(beats - RUN_DOUBT_WEIGHT * lastBeat.doubtIn(beats)) >= limitBeats) return true;
  return beats > limitBeats && keepsTime(lastBeat, beats);
}

function keepsTime(last: RhythmBeat, count: number): boolean {
  return steadyShare(last, count, STEADY.within) >= STEADY.share;
}
