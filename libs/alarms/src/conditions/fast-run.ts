import { type EctopicRun, fastRateBpm } from '@wardbeat/ecg';
import type { Finding } from '../condition';
import { isSurelyLong } from './beyond-doubt';

const ORIGINS = { V: 'ventricular', S: 'supraventricular ectopic' } as const;

/** Finds a run of at least `limitBeats` beats, the latest of which are faster than `limitBpm`. */
export function findFastRun(
  runs: readonly EctopicRun[],
  origin: EctopicRun['class'],
  limitBeats: number,
  limitBpm: number,
): Finding | null {
  for (const run of runs) {
    if (run.class !== origin || run.beats < limitBeats) continue;
    if (!isSurelyLong(run, limitBeats)) continue;
    const rateBpm = Math.round(fastRateBpm(run.lastBeat, limitBeats) ?? 0);
    if (rateBpm <= limitBpm) continue;
    return {
      onsetS: run.onsetS,
      reason: `${run.beats} ${ORIGINS[origin]} beats at ${rateBpm}/min (limit ${limitBeats} above ${limitBpm}/min)`,
      evidence: { beats: run.beats, rateBpm, limitBeats, limitBpm },
    };
  }
  return null;
}
