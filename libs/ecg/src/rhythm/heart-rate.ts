import { mean, median } from '@wardbeat/dsp';
import type { RhythmBeat } from './beat-history';

const AVERAGE_S = 6;
const MAX_INTERVALS = 12;
const INTERVALS_PER_OUTLIER = 8;

/**
 * The mean rate over the last 6 s or 12 intervals, whichever is shorter. Intervals are taken in pairs,
 * so that the short and long ones of bigeminy do not make the number swing.
 */
export function heartRateBpm({ history, number }: RhythmBeat): number | null {
  const most = Math.min(MAX_INTERVALS, history.linkedBefore(number));
  let intervals = 0;
  let spanS = 0;
  while (intervals + 2 <= most && spanS < AVERAGE_S) {
    intervals += 2;
    spanS = history.timeOf(number) - history.timeOf(number - intervals);
  }
  return intervals === 0 ? null : (60 * intervals) / spanS;
}

/** The mean rate over the `count` unbroken beats that end with `last`, or null if there are fewer. */
export function meanRateBpm(last: RhythmBeat, count: number): number | null {
  const first = last.before(count - 1);
  return first && (60 * (count - 1)) / (last.t - first.t);
}

/**
 * The rate of a tachycardia over the `count` unbroken beats that end with `last`, or null if there are fewer.
 * The longest of every eight intervals is left out, so that one missed beat or brief pause does not hide it.
 */
export function fastRateBpm({ history, number }: RhythmBeat, count: number): number | null {
  if (history.linkedBefore(number) < count - 1) return null;
  const intervalsS: number[] = [];
  for (let beat = number; beat > number - count + 1; beat--) {
    intervalsS.push(history.timeOf(beat) - history.timeOf(beat - 1));
  }
  const leftOut = Math.round(intervalsS.length / INTERVALS_PER_OUTLIER);
  return 60 / mean(intervalsS.sort((a, b) => b - a).slice(leftOut));
}

/** The share of the intervals of up to `count` unbroken beats that lie within the share `within` of their median. */
export function steadyShare({ history, number }: RhythmBeat, count: number, within: number): number {
  const length = Math.min(count - 1, history.linkedBefore(number));
  const intervalsS = Array.from({ length }, (_, back) => history.intervalBeforeS(number - back));
  if (length === 0) return 0;
  const usualS = median(intervalsS);
  return intervalsS.filter((rrS) => Math.abs(rrS / usualS - 1) <= within).length / length;
}
