import { MINUTE_MS, type TimeSpan } from '@wardbeat/display';

/** A leg holds its time as the paper scrolls. Its point rests at a height on the sheet. */
export interface Leg {
  timeMs: number;
  yPx: number;
}

export type Legs = readonly [Leg, Leg];

const UNMEASURED_MS = 800;
/** A shorter span is part of one beat, and has no rate. */
const MIN_CYCLE_MS = 200;

/** Calipers open on the two beats nearest the middle of the sheet, so that they measure something at once. */
export function openCalipers(beatTimesMs: readonly number[], span: TimeSpan, yPx: number): Legs {
  const middleMs = (span.fromMs + span.toMs) / 2;
  const after = beatTimesMs.findIndex((timeMs) => timeMs > middleMs);
  const [firstMs, secondMs] = after > 0 ? beatTimesMs.slice(after - 1) : [middleMs, middleMs + UNMEASURED_MS];
  return [
    { timeMs: firstMs, yPx },
    { timeMs: secondMs, yPx },
  ];
}

/** "800 ms · 75/min", with the voltage between the points when they are at different heights. */
export function readCalipers([first, second]: Legs, pxPerMv: number): string {
  const spanMs = Math.abs(second.timeMs - first.timeMs);
  const heightMv = Math.abs(second.yPx - first.yPx) / pxPerMv;
  const parts = [`${Math.round(spanMs)} ms`];
  if (spanMs >= MIN_CYCLE_MS) parts.push(`${Math.round(MINUTE_MS / spanMs)}/min`);
  if (heightMv > 0) parts.push(`${heightMv.toFixed(2)} mV`);
  return parts.join(' · ');
}

/** The calipers as they are printed. */
export function measureOf(legs: Legs, pxPerMv: number): TimeSpan & { text: string } {
  const timesMs = legs.map(({ timeMs }) => timeMs);
  return { fromMs: Math.min(...timesMs), toMs: Math.max(...timesMs), text: readCalipers(legs, pxPerMv) };
}

/** The span repeated to both sides, to see whether a rhythm marches out. */
export function marchOut([first, second]: Legs, { fromMs, toMs }: TimeSpan): number[] {
  const stepMs = Math.abs(second.timeMs - first.timeMs);
  if (stepMs < MIN_CYCLE_MS) return [];
  const startMs = first.timeMs + Math.ceil((fromMs - first.timeMs) / stepMs) * stepMs;
  return Array.from({ length: Math.ceil((toMs - startMs) / stepMs) }, (_, step) => startMs + step * stepMs);
}
