import { MINUTE_MS, SECOND_MS, type TimeSpan } from '@wardbeat/display';
import type { BedAddress, VitalsEvent } from '@wardbeat/protocol';
import { recentSpan } from '../api/history';
import { api } from '../api/routes';

const MIN_SHOWN_MS = 3 * MINUTE_MS;

export interface Trend {
  span: TimeSpan;
  stepMs: number;
  points: VitalsEvent[];
}

export interface Series {
  name: 'heartRate' | 'pvcBurden' | 'afBurden' | 'qtcMs';
  title: string;
  unit: string;
  /** The axis always covers this, so that a small change does not look like a large one. */
  usual: [number, number];
}

export const TREND_SERIES: Series[] = [
  { name: 'heartRate', title: 'Heart rate', unit: '/min', usual: [50, 100] },
  { name: 'pvcBurden', title: 'PVC burden', unit: '%', usual: [0, 10] },
  { name: 'qtcMs', title: 'QTc', unit: 'ms', usual: [350, 500] },
  { name: 'afBurden', title: 'AF burden', unit: '%', usual: [0, 100] },
];

/** The last `durationMs`, or the whole stay when that is shorter. */
export async function loadTrend(bed: BedAddress, durationMs: number, pointCount: number): Promise<Trend> {
  const { fromMs, toMs } = await recentSpan(bed, durationMs);
  const span = { fromMs: Math.min(fromMs, toMs - MIN_SHOWN_MS), toMs };
  const stepS = Math.ceil((span.toMs - span.fromMs) / pointCount / SECOND_MS);
  return { span, stepMs: stepS * SECOND_MS, points: await api.vitals(bed, span, stepS) };
}

export interface Reading {
  t: number;
  value: number;
}

/** The known values in unbroken stretches: a chart draws no line across time without signal. */
export function stretchesOf({ points, stepMs }: Trend, name: Series['name']): Reading[][] {
  const stretches: Reading[][] = [];
  let lastMs = -Infinity;
  for (const { t, [name]: value } of points) {
    if (value === null) continue;
    if (t - lastMs > 2 * stepMs) stretches.push([]);
    stretches[stretches.length - 1].push({ t, value });
    lastMs = t;
  }
  return stretches;
}
