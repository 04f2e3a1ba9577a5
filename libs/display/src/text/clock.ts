import {
  formatDayAndTime,
  formatMinute,
  formatTime,
  HOUR_MS,
  MINUTE_MS,
  SECOND_MS,
  twoDigits,
} from './format';

/** How times are told: by the clock on the wall for a bed, and from its start for a recording. */
export interface Clock {
  minute(timeMs: number): string;
  second(timeMs: number): string;
  /** With the day, where there is one. */
  full(timeMs: number): string;
  /** Round times count from here. */
  zeroBefore(timeMs: number): number;
}

export const WALL_CLOCK: Clock = {
  minute: formatMinute,
  second: formatTime,
  full: formatDayAndTime,
  zeroBefore: (timeMs) => new Date(timeMs).setHours(0, 0, 0, 0),
};

/** "1:04:05" is that long after `startMs`. */
export function elapsedClock(startMs: number): Clock {
  const count = (timeMs: number, unitMs: number): number =>
    Math.floor(Math.max(0, timeMs - startMs) / unitMs);
  const minute = (timeMs: number): string =>
    `${count(timeMs, HOUR_MS)}:${twoDigits(count(timeMs, MINUTE_MS) % 60)}`;
  const second = (timeMs: number): string => `${minute(timeMs)}:${twoDigits(count(timeMs, SECOND_MS) % 60)}`;
  return { minute, second, full: second, zeroBefore: () => startMs };
}
