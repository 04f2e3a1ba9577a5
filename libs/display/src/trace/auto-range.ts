import type { Run } from './waveform';

export interface VoltageRange {
  lowMv: number;
  highMv: number;
}

/** The gain stops here, so that the noise of a flat line is never blown up into something like a rhythm. */
const MIN_SPAN_MV = 1;
/** Long enough to hold a beat at 40/min. */
const SLICE_MS = 1500;
/** This share of the slices fits; the rest, such as an artefact, may be clipped. */
const FITTING_SHARE = 0.85;
const HEADROOM = 1.25;
/** The range changes only when the signal overflows it, or fills less than this share. */
const MIN_FILL = 0.5;

export const DEFAULT_RANGE: VoltageRange = { lowMv: -1, highMv: 1.5 };

/** The voltages that the signal usually keeps between; null without samples. */
export function usualRange(runs: readonly Run[]): VoltageRange | null {
  const slices = new Map<number, VoltageRange>();
  for (const { startMs, stepMs, samplesMv } of runs) {
    samplesMv.forEach((mv, index) => {
      if (Number.isNaN(mv)) return;
      const key = Math.floor((startMs + index * stepMs) / SLICE_MS);
      const slice = slices.get(key);
      if (!slice) slices.set(key, { lowMv: mv, highMv: mv });
      else if (mv < slice.lowMv) slice.lowMv = mv;
      else if (mv > slice.highMv) slice.highMv = mv;
    });
  }
  if (slices.size === 0) return null;
  const rank = Math.round(FITTING_SHARE * (slices.size - 1));
  return {
    lowMv: [...slices.values()].map(({ lowMv }) => lowMv).sort((a, b) => b - a)[rank],
    highMv: [...slices.values()].map(({ highMv }) => highMv).sort((a, b) => a - b)[rank],
  };
}

export function middleMv({ lowMv, highMv }: VoltageRange): number {
  return (lowMv + highMv) / 2;
}

function rangeAround(centreMv: number, spanMv: number): VoltageRange {
  return { lowMv: centreMv - spanMv / 2, highMv: centreMv + spanMv / 2 };
}

/** The range to show `signal` in. It is `current` itself while that will do, so that the trace stays calm. */
export function fitRange(signal: VoltageRange, current: VoltageRange | null): VoltageRange {
  const spanMv = Math.max(MIN_SPAN_MV, (signal.highMv - signal.lowMv) * HEADROOM);
  if (current) {
    const fits = signal.lowMv >= current.lowMv && signal.highMv <= current.highMv;
    if (fits && spanMv >= (current.highMv - current.lowMv) * MIN_FILL * HEADROOM) return current;
  }
  return rangeAround(middleMv(signal), spanMv);
}

/** Like `fitRange` at a fixed gain: only the centre moves. */
export function centreRange(
  signal: VoltageRange,
  current: VoltageRange | null,
  spanMv: number,
): VoltageRange {
  const isCentred = current && Math.abs(middleMv(signal) - middleMv(current)) < (spanMv * (HEADROOM - 1)) / 2;
  return isCentred ? current : rangeAround(middleMv(signal), spanMv);
}
