import {
  type AtrialActivity,
  clarity,
  describeActivity,
  measureStrips,
  MIN_STRIPS,
} from '../../atria/atrial-activity';
import { kernels } from '../../kernels/kernels';
import { MAX_STRIPS } from '../../kernels/layout';
import type { FeatureRow } from '../../model/feature-row';
import { sampleAt } from '../../signal/ring-reading';
import { ANALYSIS_RATE_HZ, type BeatTick, HISTORY_SAMPLES } from '../../ticks';
import type { BeatHistory } from '../beat-history';

const OLDEST_BEAT_S = HISTORY_SAMPLES / ANALYSIS_RATE_HZ - 1;

/** The numbers of the beats whose strips are compared, and the interval before each. */
const beats = new Float64Array(MAX_STRIPS);
const intervalsS = new Float64Array(MAX_STRIPS);

/** Describes the lead that shows P waves best. False when there are too few beats to tell. */
export function describeAtria(history: BeatHistory, first: number, step: BeatTick, row: FeatureRow): boolean {
  const count = sortByFallingInterval(history, first, step.endS - OLDEST_BEAT_S);
  if (count < MIN_STRIPS) return false;
  let best: AtrialActivity | undefined;
  for (const { ringAt } of step.chosenLeads) {
    for (let strip = 0; strip < count; strip++)
      kernels.readStrip(strip, ringAt, sampleAt(history.timeOf(beats[strip])));
    const activity = measureStrips(count);
    if (!best || clarity(activity) > clarity(best)) best = activity;
  }
  if (best) describeActivity(best, row);
  return true;
}

/** Takes the latest beats after `oldestS` that are not ventricular, and gives their count. */
function sortByFallingInterval(history: BeatHistory, first: number, oldestS: number): number {
  let count = 0;
  for (let beat = history.count - 1; beat >= first && count < MAX_STRIPS; beat--) {
    if (history.isVentricular(beat) || history.timeOf(beat) <= oldestS) continue;
    const intervalS = history.intervalBeforeS(beat);
    let place = count++;
    for (; place > 0 && intervalsS[place - 1] <= intervalS; place--) {
      intervalsS[place] = intervalsS[place - 1];
      beats[place] = beats[place - 1];
    }
    intervalsS[place] = intervalS;
    beats[place] = beat;
  }
  return count;
}
