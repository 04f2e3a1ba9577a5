import { MINUTE_MS, type TimeSpan } from '@wardbeat/display';
import type { BeatClass } from '@wardbeat/protocol';
import { spanOfAlarm } from './findings';
import { lengthMs, union, without } from './spans';
import type { Interval, Timeline } from './timeline';

/** The fewest that a rate alarm takes by default, so that no such alarm lies outside the lowest and highest rate. */
export const RATE_BEATS = 5;
export const MIN_RUN_BEATS = 3;
/** No shorter silence is a pause. */
export const MIN_PAUSE_MS = 2000;

/** Beats in a row, from the first to the last, which is at `t`. */
export interface Stretch extends TimeSpan {
  t: number;
  beats: number;
  rateBpm: number;
}

function stretchOf(first: Interval, last: Interval, intervals: number): Stretch {
  const rateBpm = (MINUTE_MS * intervals) / (last.toMs - first.fromMs);
  return { fromMs: first.fromMs, toMs: last.toMs, t: last.toMs, beats: intervals + 1, rateBpm };
}

/** The rate at each beat, over the `RATE_BEATS` that end with it. */
export function ratesOf({ intervals }: Timeline): Stretch[] {
  const count = RATE_BEATS - 1;
  let inARow = 0;
  return intervals.flatMap((interval, index) => {
    inARow = intervals[index - 1]?.toMs === interval.fromMs ? inARow + 1 : 1;
    return inARow < count ? [] : stretchOf(intervals[index - count + 1], interval, count);
  });
}

/** Two or more beats of one class in a row. */
export function runsOf({ intervals }: Timeline, beatClass: BeatClass): Stretch[] {
  const inRuns = intervals.filter(({ opening, closing }) => opening === beatClass && closing === beatClass);
  let first = 0;
  return inRuns.flatMap((interval, index) => {
    if (inRuns[index + 1]?.fromMs === interval.toMs) return [];
    const run = stretchOf(inRuns[first], interval, index - first + 1);
    first = index + 1;
    return run;
  });
}

/** Long intervals, and the readable parts of an asystole that no two beats enclose. */
export function pausesOf(timeline: Timeline): TimeSpan[] {
  const { intervals, findings } = timeline;
  const asystoles = findings.alarms.filter(({ kind }) => kind === 'asystole');
  const standstills = timeline.readableIn(union(asystoles.map((alarm) => spanOfAlarm(alarm, findings.span))));
  const unenclosed = without(without(standstills, union(intervals)), timeline.episodesOf('vfib'));
  return [...intervals, ...unenclosed]
    .filter((span) => lengthMs(span) >= MIN_PAUSE_MS)
    .sort((a, b) => a.fromMs - b.fromMs);
}
