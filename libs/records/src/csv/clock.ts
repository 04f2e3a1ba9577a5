import { InputError } from '@wardbeat/protocol';
import { isEcgName } from '../signal-names';
import { secondsPerUnit } from '../units';
import type { Column } from './column';

/** How a column of times or sample numbers advances. A tick is one unit of that column. */
export interface Clock {
  column: Column;
  ticksPerSample: number;
  /** Undefined for a column that only counts the samples. */
  secondsPerTick?: number;
  rateHz?: number;
  /** Rounding and jitter explain steps up to this size. */
  largestStep: number;
  /** A counter starts again after this many ticks. */
  wrapTicks?: number;
}

const TIME_NAME = /time|stamp|elapsed|date|epoch|zeit|temps|tiempo|^ts?$/i;
const MIN_RISES = 3;
const RISING_SHARE = 0.9;
/** The rarest steps, at both ends, are gaps and glitches. */
const UNUSUAL_SHARE = 0.01;
/** A step of one and a half samples is nearer to two than to one. */
export const GAP_STEPS = 1.5;
/** Rounding gives steps such as 2 and 3 ms. A wider spread means that the times are those of arrival. */
const JITTER_RATIO = 1.6;
const JITTER_ALLOWANCE_S = 0.25;
/** Jitter may swap the times of neighbours, but not of rows this far apart. */
const JITTER_ROWS = 50;
/** Times without a unit are in whichever of s, ms, us and ns gives a rate from here to 1,000 times this. */
const LOWEST_RATE_HZ = 20;
/** No count of samples gets this high, so these are times since 1970. */
const EPOCH_TICKS = 1e9;

/** A timer of 16 bits or more wraps too, but far less often than a counter of frames. */
const MAX_COUNTER_TICKS = 4096;
const MIN_COUNTER_TICKS = 4;

export function isTimeName(name: string): boolean {
  return TIME_NAME.test(name);
}

/** Times and counters rise, and an ECG never does so for long. */
export function isTimeOrCounter(column: Column): boolean {
  const { name, unit, firstValues } = column;
  if (secondsPerUnit(unit) !== undefined || (!isEcgName(name) && counterOf(column))) return true;
  const isNamedTime = TIME_NAME.test(name);
  return isEcgName(name) ? isNamedTime && isRising(firstValues) : isNamedTime || isRising(firstValues);
}

/** The column that tells the time best: one that gives a rate, and of those the first of the steadiest. */
export function findClock(columns: Column[]): Clock | undefined {
  const falling = columns.find(
    ({ name, firstValues }) => TIME_NAME.test(name) && isRising(firstValues.toReversed()),
  );
  if (falling)
    throw new InputError(`the times in "${falling.name}" run backward; sort the rows oldest first`);

  const counters = columns.map(counterOf);
  const clocks = columns
    .filter((_, index) => !counters[index])
    .filter(
      ({ firstValues }) =>
        isRising(firstValues) || isRising(firstValues.filter((_, row) => row % JITTER_ROWS === 0)),
    )
    .map(clockOf)
    .filter(({ ticksPerSample }) => ticksPerSample > 0);
  const roughness = (clock: Clock): number =>
    Math.round(clock.largestStep / clock.ticksPerSample / GAP_STEPS);
  const timed = clocks
    .filter(({ rateHz }) => rateHz !== undefined)
    .sort((a, b) => roughness(a) - roughness(b));
  return (
    timed.at(0) ??
    clocks.find(({ column }) => stepsOf(column.firstValues).every(({ ticks }) => ticks > 0)) ??
    counters.find(Boolean)
  );
}

/** A counter that wraps tells no time, but it does tell where rows were lost. */
function counterOf(column: Column): Clock | undefined {
  const values = column.firstValues.filter(Number.isFinite);
  if (!values.every(Number.isInteger)) return undefined;
  const steps = stepsOf(column.firstValues);
  const step = steps.map(({ ticks }) => ticks).sort((a, b) => a - b)[steps.length >> 1];
  const wrapTicks =
    values.reduce((a, b) => Math.max(a, b), 0) - values.reduce((a, b) => Math.min(a, b), Infinity) + step;
  const wraps = steps.filter(({ ticks }) => ticks === step - wrapTicks);
  const regular = [...wraps, ...steps.filter(({ ticks }) => ticks === step)];
  const isSawtooth = step > 0 && wraps.length > 0 && regular.length >= RISING_SHARE * steps.length;
  if (!isSawtooth || wrapTicks < MIN_COUNTER_TICKS * step) return undefined;

  const isCalledTime = secondsPerUnit(column.unit) !== undefined || isTimeName(column.name);
  const isTimer = isCalledTime || (step > 1 && wrapTicks > MAX_COUNTER_TICKS);
  if (isTimer && wraps.length < UNUSUAL_SHARE * steps.length) return undefined;
  const ticksPerSample = (step * regular.length) / sum(regular.map(({ rows }) => rows));
  return { column, ticksPerSample, largestStep: GAP_STEPS * step, wrapTicks };
}

function clockOf(column: Column): Clock {
  // The first time may have been current before the file began, so its step says nothing of the rate.
  const steps = stepsOf(column.firstValues).slice(1);
  const sizes = steps.map(({ ticks }) => ticks).sort((a, b) => a - b);
  const small = sizes[Math.ceil(UNUSUAL_SHARE * (sizes.length - 1))];
  const large = sizes[Math.floor((1 - UNUSUAL_SHARE) * (sizes.length - 1))];

  const roughStep = meanStep(steps.filter(({ ticks }) => ticks >= small && ticks <= large));
  const secondsPerTick = secondsPerUnit(column.unit) ?? guessSecondsPerTick(column, roughStep);
  const jitter = large > JITTER_RATIO * small && secondsPerTick ? JITTER_ALLOWANCE_S / secondsPerTick : 0;
  const largestStep = GAP_STEPS * large + jitter;
  const ordinary = steps.filter(({ ticks }) => Math.abs(ticks) <= largestStep);
  const ticksPerSample = meanStep(ordinary);
  if (secondsPerTick === undefined) return { column, ticksPerSample, largestStep };

  // Each unbroken stretch is timed to within a sample, or to within the jitter.
  const stretches = 1 + steps.length - ordinary.length;
  const error =
    (stretches * Math.max(ticksPerSample, large - small)) / sum(ordinary.map(({ ticks }) => ticks));
  const rateHz = roundestWithin(1 / (ticksPerSample * secondsPerTick), error);
  return { column, ticksPerSample: 1 / (rateHz * secondsPerTick), secondsPerTick, rateHz, largestStep };
}

function guessSecondsPerTick(
  { firstValues, countsPackets }: Column,
  ticksPerSample: number,
): number | undefined {
  // 0, 1, 2 could be milliseconds at 1,000 Hz, but is more often the row's number.
  const countsRows =
    Math.abs(ticksPerSample - 1) < UNUSUAL_SHARE && !firstValues.some((ticks) => ticks > EPOCH_TICKS);
  if (countsRows || countsPackets) return undefined;
  return [1, 1e-3, 1e-6, 1e-9].find((seconds) => {
    const rateHz = 1 / (ticksPerSample * seconds);
    return rateHz >= LOWEST_RATE_HZ && rateHz < 1000 * LOWEST_RATE_HZ;
  });
}

/** Times rounded to the millisecond give 359.98 Hz, and what is meant is 360. */
function roundestWithin(value: number, relativeError: number): number {
  const candidates = [0, 1, 2, 3].map((decimals) => Number(value.toFixed(decimals)));
  return candidates.find((round) => round > 0 && Math.abs(round - value) <= value * relativeError) ?? value;
}

interface Step {
  ticks: number;
  rows: number;
}

/** Each change of value, and the rows that it took. */
function stepsOf(values: number[]): Step[] {
  const steps: Step[] = [];
  let lastRow = values.findIndex((value) => !Number.isNaN(value));
  values.forEach((value, row) => {
    if (Number.isNaN(value) || value === values[lastRow]) return;
    steps.push({ ticks: value - values[lastRow], rows: row - lastRow });
    lastRow = row;
  });
  return steps;
}

function isRising(values: number[]): boolean {
  const steps = stepsOf(values);
  const rises = steps.filter(({ ticks }) => ticks > 0).length;
  return rises >= MIN_RISES && rises >= RISING_SHARE * steps.length;
}

function meanStep(steps: Step[]): number {
  return sum(steps.map(({ ticks }) => ticks)) / sum(steps.map(({ rows }) => rows));
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
