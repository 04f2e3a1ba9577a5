export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

/** Stands for a number that is not known. */
export const NO_VALUE = '– –';

export const twoDigits = (value: number): string => String(value).padStart(2, '0');
const dayFormat = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', year: 'numeric' });

/** 24-hour local time: "09:05". */
export function formatMinute(timeMs: number): string {
  const date = new Date(timeMs);
  return `${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}`;
}

export function formatTime(timeMs: number): string {
  return `${formatMinute(timeMs)}:${twoDigits(new Date(timeMs).getSeconds())}`;
}

export function formatDay(timeMs: number): string {
  return dayFormat.format(timeMs);
}

export function formatDayAndTime(timeMs: number): string {
  return `${formatDay(timeMs)}, ${formatTime(timeMs)}`;
}

/** The day is left out when it is today. */
export function formatRecentTime(timeMs: number): string {
  return formatDay(timeMs) === formatDay(Date.now()) ? formatTime(timeMs) : formatDayAndTime(timeMs);
}

/** The value of a `datetime-local` input. */
export function formatInputTime(timeMs: number): string {
  const date = new Date(timeMs);
  return `${date.getFullYear()}-${twoDigits(date.getMonth() + 1)}-${twoDigits(date.getDate())}T${formatTime(timeMs)}`;
}

/** "45 s", "12 min", "3 h 5 min". */
export function formatDuration(durationMs: number): string {
  if (durationMs < 2 * MINUTE_MS) return `${Math.max(0, Math.floor(durationMs / SECOND_MS))} s`;
  const minutes = Math.floor((durationMs % HOUR_MS) / MINUTE_MS);
  if (durationMs < HOUR_MS) return `${minutes} min`;
  return `${Math.floor(durationMs / HOUR_MS)} h${minutes > 0 ? ` ${minutes} min` : ''}`;
}

/** "1:58". */
export function formatCountdown(leftMs: number): string {
  const seconds = Math.floor(leftMs / SECOND_MS);
  return `${Math.floor(seconds / 60)}:${twoDigits(seconds % 60)}`;
}

export function formatNumber(value: number | null | undefined, decimals = 0): string {
  return value?.toFixed(decimals) ?? NO_VALUE;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
