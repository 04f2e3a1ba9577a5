import type { RhythmEvent } from '@wardbeat/protocol';
import type { Judge } from '../../model/judge';
import { shippedRhythmModel } from '../../model/rhythm-model';
import { AfEpisodes } from './af-episodes';
import { IntervalStage } from './interval-stage';

/** Runs the first stage of AF detection alone, and names each stretch `afib` or `sinus`. */
export function findAfInBeatTimes(
  timesS: readonly number[],
  judge: Judge = shippedRhythmModel().intervals,
): RhythmEvent[] {
  const events: RhythmEvent[] = [];
  const stage = new IntervalStage(judge);
  const episodes: AfEpisodes = new AfEpisodes((af) => {
    const rhythm = af ? 'afib' : 'sinus';
    if (events.at(-1)?.rhythm !== rhythm) events.push({ type: 'rhythm', t: episodes.sinceS, rhythm });
  });
  for (let beat = 1; beat < timesS.length; beat++) {
    const isDue = stage.add(timesS[beat], timesS[beat] - timesS[beat - 1], episodes.inDoubt);
    if (isDue) episodes.add(stage.logOdds(), stage.window);
  }
  episodes.settle();
  return events;
}
