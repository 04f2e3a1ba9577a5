/*
 * Heart rate variability, after the Task Force of the ESC and NASPE, Circulation 93:1043, 1996. One departure:
 * the spectrum is Lomb and Scargle's, which needs no made-up beats where ectopic ones are left out.
 */
import { MINUTE_MS, SECOND_MS } from '@wardbeat/display';
import type { Rhythm } from '@wardbeat/protocol';
import { lengthMs, overlapping, totalMs } from './spans';
import type { Interval, Timeline } from './timeline';

/** The sinus node does not time these, or its beats do not all get through. */
const NOT_SINUS: Rhythm[] = [
  'afib',
  'flutter',
  'svt',
  'junctional',
  'av-block',
  'paced',
  'ventricular',
  'vtach',
];
const NORMAL_MS = { min: 300, max: 2000 };
const MIN_PAIRS = 30;
const NN50_MS = 50;
export const SPECTRUM_WINDOW_MS = 5 * MINUTE_MS;
/** Of a window, the share that normal intervals must fill. */
export const MIN_WINDOW_SHARE = 0.8;
const STEP_HZ = 0.002;
export const BANDS_HZ = { lf: [0.04, 0.15], hf: [0.15, 0.4] } as const;

export interface Hrv {
  intervals: number;
  meanMs: number;
  sdnnMs: number;
  rmssdMs: number;
  pnn50Percent: number;
  /** The spread of the Poincaré plot across its diagonal, and along it. */
  sd1Ms: number;
  sd2Ms: number;
  /** Means over the windows. Null when no window has enough normal intervals. */
  spectrum: { windows: number; lfMs2: number; hfMs2: number } | null;
}

export function normalIntervals(timeline: Timeline): Interval[] {
  const notSinus = timeline.episodesOf(...NOT_SINUS);
  return timeline.intervals.filter((interval) => {
    const ms = lengthMs(interval);
    const isPlausible = ms >= NORMAL_MS.min && ms <= NORMAL_MS.max;
    return (
      isPlausible &&
      interval.opening === 'N' &&
      interval.closing === 'N' &&
      overlapping(notSinus, interval).length === 0
    );
  });
}

/** Each interval that shares a beat with the one before, after that one. */
export function successivePairs(intervals: readonly Interval[]): [Interval, Interval][] {
  return intervals.flatMap((interval, index): [Interval, Interval][] =>
    intervals[index - 1]?.toMs === interval.fromMs ? [[intervals[index - 1], interval]] : [],
  );
}

/** Null when too few normal beats follow each other. */
export function hrvOf(normal: readonly Interval[]): Hrv | null {
  const pairs = successivePairs(normal);
  if (pairs.length < MIN_PAIRS) return null;
  const lengthsMs = normal.map(lengthMs);
  const stepsMs = pairs.map(([before, after]) => lengthMs(after) - lengthMs(before));
  return {
    intervals: normal.length,
    meanMs: mean(lengthsMs),
    sdnnMs: deviation(lengthsMs),
    rmssdMs: Math.sqrt(mean(stepsMs.map((ms) => ms ** 2))),
    pnn50Percent: 100 * mean(stepsMs.map((ms) => Number(Math.abs(ms) > NN50_MS))),
    sd1Ms: deviation(stepsMs) / Math.SQRT2,
    sd2Ms: deviation(pairs.map(totalMs)) / Math.SQRT2,
    spectrum: spectrumOf(normal),
  };
}

function spectrumOf(normal: readonly Interval[]): Hrv['spectrum'] {
  const windows: Interval[][] = [];
  for (const interval of normal) {
    (windows[Math.floor((interval.toMs - normal[0].fromMs) / SPECTRUM_WINDOW_MS)] ??= []).push(interval);
  }
  const filled = windows.filter((window) => totalMs(window) >= MIN_WINDOW_SHARE * SPECTRUM_WINDOW_MS);
  if (filled.length === 0) return null;
  const meanPower = (bandHz: readonly [number, number]): number =>
    mean(filled.map((window) => bandPowerMs2(window, bandHz)));
  return { windows: filled.length, lfMs2: meanPower(BANDS_HZ.lf), hfMs2: meanPower(BANDS_HZ.hf) };
}

/** Scaled so that a sine of amplitude A has the power A²/2. Each phase turns by a step, which saves the sines. */
function bandPowerMs2(window: readonly Interval[], [lowHz, highHz]: readonly [number, number]): number {
  const count = window.length;
  const meanMs = totalMs(window) / count;
  const steps = Math.round((highHz - lowHz) / STEP_HZ);
  const [yc, ys, cc, cs] = Array.from({ length: 4 }, () => new Float64Array(steps));
  for (const interval of window) {
    const radiansPerHz = (2 * Math.PI * (interval.toMs - window[0].toMs)) / SECOND_MS;
    const y = lengthMs(interval) - meanMs;
    const [turnCos, turnSin] = [Math.cos(radiansPerHz * STEP_HZ), Math.sin(radiansPerHz * STEP_HZ)];
    let cos = Math.cos(radiansPerHz * (lowHz + STEP_HZ / 2));
    let sin = Math.sin(radiansPerHz * (lowHz + STEP_HZ / 2));
    for (let step = 0; step < steps; step++) {
      yc[step] += y * cos;
      ys[step] += y * sin;
      cc[step] += cos * cos;
      cs[step] += cos * sin;
      const turned = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = turned;
    }
  }
  let explained = 0;
  for (let step = 0; step < steps; step++) {
    // The periodogram is half the sum of squares that a fitted sine explains.
    const ss = count - cc[step];
    const determinant = cc[step] * ss - cs[step] ** 2;
    if (determinant > 0)
      explained +=
        (ss * yc[step] ** 2 - 2 * cs[step] * yc[step] * ys[step] + cc[step] * ys[step] ** 2) / determinant;
  }
  return (explained * STEP_HZ * meanMs) / SECOND_MS;
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Of a sample. */
function deviation(values: readonly number[]): number {
  const middle = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - middle) ** 2, 0) / (values.length - 1));
}
