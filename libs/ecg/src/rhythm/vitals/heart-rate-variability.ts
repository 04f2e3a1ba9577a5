import type { Memo } from '../../snapshot/memo';
import type { RhythmBeat } from '../beat-history';
import { RollingMean } from './rolling-mean';

const WINDOW_S = 300;
const MIN_INTERVALS = 30;
/** A larger step between intervals is a missed, extra or misclassified beat. */
const MAX_STEP_SHARE = 0.25;

/** SDNN and RMSSD over five minutes of normal-to-normal intervals (ESC and NASPE Task Force, 1996). */
export class HeartRateVariability {
  private readonly intervals = new RollingMean(WINDOW_S, MIN_INTERVALS);
  private readonly squares = new RollingMean(WINDOW_S, MIN_INTERVALS);
  private readonly squaredSteps = new RollingMean(WINDOW_S, MIN_INTERVALS);

  add(beat: RhythmBeat): void {
    const intervalS = normalIntervalS(beat);
    if (intervalS === null) return;
    const { previous } = beat;
    const beforeS = previous && normalIntervalS(previous);
    if (beforeS !== null) {
      if (Math.abs(intervalS - beforeS) > MAX_STEP_SHARE * beforeS) return;
      this.squaredSteps.add((intervalS - beforeS) ** 2);
    }
    this.intervals.add(intervalS);
    this.squares.add(intervalS ** 2);
  }

  sdnnMs(nowS: number): number | null {
    const mean = this.intervals.at(nowS);
    const meanSquare = this.squares.at(nowS);
    return mean === null || meanSquare === null
      ? null
      : 1000 * Math.sqrt(Math.max(0, meanSquare - mean ** 2));
  }

  rmssdMs(nowS: number): number | null {
    const meanSquare = this.squaredSteps.at(nowS);
    return meanSquare === null ? null : 1000 * Math.sqrt(meanSquare);
  }

  remember(memo: Memo): void {
    for (const mean of [this.intervals, this.squares, this.squaredSteps]) mean.remember(memo);
  }
}

function normalIntervalS(beat: RhythmBeat): number | null {
  return beat.class === 'N' && beat.previous?.class === 'N' ? beat.rr : null;
}
