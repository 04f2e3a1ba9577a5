import type { Scorer } from '../scorer';
import { AlarmDelayScorer } from './alarm-delay-scorer';
import { AlarmRateScorer } from './alarm-rate-scorer';
import { BeatTimesAfScorer } from './beat-times-af-scorer';
import { Challenge2015Scorer } from './challenge-2015-scorer';
import { Challenge2017Scorer } from './challenge-2017-scorer';
import { ColdStartScorer } from './cold-start-scorer';
import { EpisodeScorer } from './episode-scorer';
import { FibrillationCoverScorer } from './fibrillation-cover-scorer';
import { RestingStripScorer } from './resting-strip-scorer';
import { RhythmConfusionScorer } from './rhythm-confusion-scorer';

export { icuAlarmAtS } from './challenge-2015-scorer';
export { isDevelopmentRecord } from './development-split';
export { beatTimesS, openAlarmSpans, referenceEpisodes } from './episodes';
export { LabelFile } from './label-file';

/** The scorers of rhythms and alarms. Each takes the records that have its kind of reference. */
export function rhythmScorers(fromS?: number): Scorer[] {
  return [
    new EpisodeScorer(fromS),
    new RhythmConfusionScorer(fromS),
    new AlarmDelayScorer(),
    new ColdStartScorer(),
    new FibrillationCoverScorer(),
    new AlarmRateScorer(),
    new BeatTimesAfScorer(),
    new Challenge2015Scorer(),
    new Challenge2017Scorer(),
    new RestingStripScorer(),
  ];
}
