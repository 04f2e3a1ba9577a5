import { WALL_CLOCK } from '../text/clock';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../text/format';
import type { TimeSpan } from '../trace/waveform';

const ROUND_STEPS = [1, 2, 5, 10];
const TIME_STEPS_MS = [
  ...[1, 2, 5, 10, 15, 30].map((m) => m * MINUTE_MS),
  ...[1, 2, 4, 6, 12].map((h) => h * HOUR_MS),
];

/** Round values, about `count` steps apart, from at or below `low` to at or above `high`. */
export function valueTicks(low: number, high: number, count: number): number[] {
  const roughStep = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(roughStep));
  const step = power * (ROUND_STEPS.find((round) => round * power >= roughStep) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** At most about `count` round times of the clock. */
export function timeTicks({ fromMs, toMs }: TimeSpan, count: number, clock = WALL_CLOCK): number[] {
  const stepMs =
    TIME_STEPS_MS.find((step) => (toMs - fromMs) / step <= count) ??
    DAY_MS * Math.ceil((toMs - fromMs) / count / DAY_MS);
  const zeroMs = clock.zeroBefore(fromMs);
  const firstMs = zeroMs + Math.ceil((fromMs - zeroMs) / stepMs) * stepMs;
  return Array.from(
    { length: Math.floor((toMs - firstMs) / stepMs) + 1 },
    (_, index) => firstMs + index * stepMs,
  );
}
