import { setImmediate as nextTurn } from 'node:timers/promises';
import { MINUTE_MS } from '@wardbeat/display';
import type { ReviewedBeat } from '@wardbeat/protocol';
import type { WaveformRun } from '../store/segments/waveform-codec';
import type { TimeRange } from '../store/time-range';
import { Envelope } from './outline';

/** A step holds a sample at the lowest rate. */
const STEP_MS = 10;
/** The QRS complex and the start of the ST segment, in steps around the beat. */
const [BEFORE, AFTER] = [10, 14];
/** Two beats of one shape can be dated on different waves of it. */
const MAX_SHIFT = 5;
const MIN_CORRELATION = 0.9;
const MAX_SIZE_RATIO = 2;
const MAX_LEADS = 3;
const READ_MS = 5 * MINUTE_MS;
const MARGIN_MS = (AFTER + MAX_SHIFT + 2) * STEP_MS;

export interface StaySignal {
  waveform(range: TimeRange): AsyncIterable<WaveformRun>;
  beats(range: TimeRange): Promise<ReviewedBeat[]>;
}

/** The complex on all its leads end to end, each without its mean. It has NaN if any sample is missing. */
function complexAt(
  { range, leads }: Envelope,
  names: readonly string[],
  t: number,
  shift: number,
): Float32Array {
  const length = BEFORE + AFTER;
  const start = Math.round((t - range.from) / STEP_MS) + shift - BEFORE;
  const complex = new Float32Array(names.length * length).fill(NaN);
  names.forEach((name, lead) => {
    const { lowMv, highMv } = leads.get(name) ?? {};
    if (!lowMv || !highMv) return;
    let sum = 0;
    for (let step = 0; step < length; step++)
      sum += complex[lead * length + step] = lowMv[start + step] + highMv[start + step];
    for (let step = 0; step < length; step++) complex[lead * length + step] -= sum / length;
  });
  return complex;
}

function isAlike(one: Float32Array, other: Float32Array): boolean {
  let [product, power, otherPower] = [0, 0, 0];
  for (let index = 0; index < one.length; index++) {
    product += one[index] * other[index];
    power += one[index] ** 2;
    otherPower += other[index] ** 2;
  }
  const isOfSize = Math.max(power / otherPower, otherPower / power) <= MAX_SIZE_RATIO ** 2;
  return isOfSize && product >= MIN_CORRELATION * Math.sqrt(power * otherPower);
}

const SHIFTS = Array.from({ length: 2 * MAX_SHIFT + 1 }, (_, index) => index - MAX_SHIFT).sort(
  (a, b) => Math.abs(a) - Math.abs(b),
);

/**
 * The beats within `range` whose waveform is like that of the beat at `t`; null if that has none. It goes by the
 * stored waveform, as the analysis keeps only a few shapes, and learns them anew at times.
 */
export async function familyOf(
  signal: StaySignal,
  t: number,
  range: TimeRange,
): Promise<ReviewedBeat[] | null> {
  const read = (
    from: number,
    to: number,
    choose: (leads: readonly string[]) => readonly string[],
  ): Promise<Envelope> => {
    const around = { from: from - MARGIN_MS, to: to + MARGIN_MS };
    return new Envelope(around, STEP_MS, choose).read(signal.waveform(around));
  };
  const example = await read(t, t, (leads) => leads);
  const isWhole = (name: string): boolean => !complexAt(example, [name], t, 0).some(Number.isNaN);
  const names = [...example.leads.keys()].filter(isWhole).slice(0, MAX_LEADS);
  if (names.length === 0) return null;
  const template = complexAt(example, names, t, 0);

  const family: ReviewedBeat[] = [];
  for (let from = range.from; from < range.to; from += READ_MS) {
    const to = Math.min(range.to, from + READ_MS);
    const beats = await signal.beats({ from, to });
    if (beats.length === 0) continue;
    const envelope = await read(from, to, () => names);
    family.push(
      ...beats.filter((beat) =>
        SHIFTS.some((shift) => isAlike(template, complexAt(envelope, names, beat.t, shift))),
      ),
    );
    await nextTurn();
  }
  return family;
}
