import type { WideRhythm } from '@wardbeat/ecg';
import { type Condition, type Finding, News, RATE_MARGIN_BPM } from '../condition';
import type { AlarmLimits } from '../limits';
import { findFastRun } from './fast-run';

export const vtach: Condition = {
  kind: 'vtach',
  beginsWith: News.Run,
  clearAfterS: 15,
  detect: ({ runs, wideRhythm }, limits) =>
    findFastRun(runs, 'V', limits.vtachBeats, limits.vtachBpm) ?? findFastWideRhythm(wideRhythm, limits),
  persists: (tick, limits) =>
    (tick.wideRhythm?.rateBpm ?? 0) > limits.vtachBpm - RATE_MARGIN_BPM ||
    vtach.detect(tick, limits) !== null,
};

/** Needs no beat classes, so it holds where there is no normal beat to compare with. */
function findFastWideRhythm(rhythm: WideRhythm | null, limits: AlarmLimits): Finding | null {
  if (!rhythm) return null;
  const { vtachBeats: limitBeats, vtachBpm: limitBpm } = limits;
  const { onsetS, beats } = rhythm;
  const rateBpm = Math.round(rhythm.rateBpm);
  if (beats < limitBeats || rateBpm <= limitBpm) return null;
  return {
    onsetS,
    reason: `${beats} wide complexes at ${rateBpm}/min (limit ${limitBeats} above ${limitBpm}/min)`,
    evidence: { beats, rateBpm, limitBeats, limitBpm },
  };
}
