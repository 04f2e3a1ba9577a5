import { InputError } from '@wardbeat/protocol';
import type { Chunk } from './signal-file';

/** What WFDB assumes of a signal that has no calibration. */
export const DEFAULT_COUNTS_PER_MV = 200;

export const UNIT_CHOICES = 'mV, uV, V, adu, or counts per mV such as 200/mV';

const MV_PER_UNIT: [RegExp, number][] = [
  [/^(m(illi-?)?v|m(il+i-?)?volt\p{L}*|мв|милливольт\p{L}*|毫伏特?|ミリボルト)$/iu, 1],
  [
    /^(([uµμ]|mc|mi[ck]ro-?)v(olt\p{L}*)?|мкв|м[иі]кровольт\p{L}*|微伏特?|マイクロボルト|마이크로볼트)$/iu,
    1e-3,
  ],
  [/^n(ano-?)?v(olts?)?$/i, 1e-6],
  [/^v(olts?)?$/i, 1e3],
  [/^(adu|adc|counts?)$/i, 1 / DEFAULT_COUNTS_PER_MV],
];

const SECONDS_PER_UNIT: [RegExp, number][] = [
  [/^s(ec(ond)?s?)?$/i, 1],
  [/^(ms(ecs?)?|millis(ec(ond)?s?)?)$/i, 1e-3],
  [/^([uμ]s(ecs?)?|micros(ec(ond)?s?)?)$/i, 1e-6],
  [/^(ns(ecs?)?|nanos(ec(ond)?s?)?)$/i, 1e-9],
  [/^min(utes?)?$/i, 60],
  [/^h(ours?)?$/i, 3600],
];

/** An ECG spans from 0.03 to 30 mV. That is a factor of 1,000, so a size fits only one of V, mV and uV. */
const MIN_SPAN_MV = 0.03;
const MAX_SPAN_MV = 30;
const CHUNKS_TO_JUDGE = 8;
const OUTLIER_SHARE = 0.005;

/** Millivolts in one `unit`, or undefined when it is not a voltage. `200/mV` means 200 counts per mV. */
export function mvPerUnit(unit: string): number | undefined {
  const [, counts = '1', voltage] = /^(?:(\d+(?:\.\d+)?)\/)?(.*)$/s.exec(unit.replace(/\s/g, '')) ?? [];
  const mv = MV_PER_UNIT.find(([spelling]) => spelling.test(voltage))?.[1];
  return mv === undefined || Number(counts) === 0 ? undefined : mv / Number(counts);
}

export function secondsPerUnit(unit: string): number | undefined {
  return SECONDS_PER_UNIT.find(([spelling]) => spelling.test(unit))?.[1];
}

/** The unit of signals that come without one, from their size. Microvolts and raw counts look alike. */
export function guessUnit(chunks: Iterable<Chunk>): string {
  let span = 0;
  let seen = 0;
  for (const { samples, leadOff } of chunks) {
    if (leadOff) continue;
    span = Math.max(span, ...samples.map(spanWithoutOutliers));
    if (++seen === CHUNKS_TO_JUDGE) break;
  }
  if (span <= MAX_SPAN_MV) return span > 0 && span < MIN_SPAN_MV ? 'V' : 'mV';
  throw new InputError(
    `the signal has no unit, and a swing of ${Math.round(span)} could be microvolts or raw counts; ` +
      `give --unit (${UNIT_CHOICES})`,
  );
}

function spanWithoutOutliers(samples: Float32Array): number {
  const sorted = samples.filter(Number.isFinite).sort();
  const outliers = Math.floor(sorted.length * OUTLIER_SHARE);
  return sorted.length === 0 ? 0 : sorted[sorted.length - 1 - outliers] - sorted[outliers];
}
