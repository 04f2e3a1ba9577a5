import { type Clock, PX_PER_MM, SECOND_MS, timeTicks, valueTicks } from '@wardbeat/display';
import type { Figures, Period } from '../figures/figures';
import { lengthMs } from '../figures/spans';
import { html, type Markup } from './markup';
import type { Block } from './pages';
import { HEADING_MM, WIDTH_MM } from './style';

const POINTS = 240;
const MIN_STEP_S = 10;
const [LEFT_PX, RIGHT_PX] = [28, WIDTH_MM * PX_PER_MM - 16];
const TITLE_PX = 22;
const TIMES_PX = 16;

interface Series {
  title: string;
  heightPx: number;
  /** The axis always covers this, so that a small change does not look like a large one. */
  usual: [number, number];
  valueOf(period: Period): number | undefined;
  rangeOf?(period: Period): number[];
}

const percent = (part: number, whole: number): number | undefined =>
  whole > 0 ? (100 * part) / whole : undefined;

const SERIES: Series[] = [
  {
    title: 'Heart rate /min: mean, and lowest to highest',
    heightPx: 110,
    usual: [50, 100],
    valueOf: ({ meanBpm }) => meanBpm,
    rangeOf: ({ lowest, highest }) => (lowest && highest ? [lowest.rateBpm, highest.rateBpm] : []),
  },
  {
    title: 'PVCs, % of beats',
    heightPx: 54,
    usual: [0, 10],
    valueOf: ({ byClass, beats }) => percent(byClass.V, beats),
  },
  {
    title: 'AF, % of readable time',
    heightPx: 54,
    usual: [0, 100],
    valueOf: ({ afMs, readableMs }) => percent(afMs, readableMs),
  },
  { title: 'QTc, ms', heightPx: 60, usual: [400, 500], valueOf: ({ qtcMs }) => qtcMs },
];

/** Charts above each other, on one axis of time. */
export function trends(figures: Figures, clock: Clock): Block {
  const { span } = figures.findings;
  const stepS = Math.max(MIN_STEP_S, Math.ceil(lengthMs(span) / POINTS / SECOND_MS));
  const periods = figures.periods(clock, stepS * SECOND_MS);
  const x = (timeMs: number): string =>
    (LEFT_PX + ((RIGHT_PX - LEFT_PX) * (timeMs - span.fromMs)) / lengthMs(span)).toFixed(1);
  let bottomPx = 0;
  const charts = SERIES.map((series) => chart(series, periods, x, (bottomPx += series.heightPx)));
  const times = timeTicks(span, 10, clock).map(
    (timeMs) =>
      html`<path d="M${x(timeMs)} ${bottomPx}v4" /><text
          x="${x(timeMs)}"
          y="${bottomPx + 14}"
          text-anchor="middle"
          >${clock.minute(timeMs)}</text
        >`,
  );
  return {
    heightMm: HEADING_MM + (bottomPx + TIMES_PX) / PX_PER_MM,
    markup: html`<section>
      <h2>Trends <span>in steps of ${stepS} s</span></h2>
      <svg viewBox="0 0 ${WIDTH_MM * PX_PER_MM} ${bottomPx + TIMES_PX}" role="img" aria-label="Trends">
        ${charts}${times}
      </svg>
    </section>`,
  };
}

function chart(series: Series, periods: Period[], x: (timeMs: number) => string, bottomPx: number): Markup {
  const values = periods.map(series.valueOf);
  const ranges = periods.map((period) => series.rangeOf?.(period) ?? []);
  const all = [...series.usual, ...values.flatMap((value) => value ?? []), ...ranges.flat()];
  const plotPx = series.heightPx - TITLE_PX;
  const ticks = valueTicks(Math.min(...all), Math.max(...all), plotPx / 16);
  const y = (value: number): string =>
    (bottomPx - (plotPx * (value - ticks[0])) / (ticks[ticks.length - 1] - ticks[0])).toFixed(1);
  const middles = periods.map(({ span }) => x((span.fromMs + span.toMs) / 2));
  // No line crosses time without signal.
  const line = values.map((value, index) =>
    value === undefined
      ? ''
      : `${values[index - 1] === undefined ? 'M' : 'L'}${middles[index]} ${y(value)}h0`,
  );
  const bars = ranges.map(
    (range, index) => range.length > 0 && `M${middles[index]} ${y(range[0])}V${y(range[1])}`,
  );
  const rules = ticks.map(
    (tick) =>
      html`<path class="rule" d="M${LEFT_PX} ${y(tick)}H${RIGHT_PX}" /><text
          x="${LEFT_PX - 4}"
          y="${y(tick)}"
          dy="3"
          text-anchor="end"
          >${tick}</text
        >`,
  );
  return html`<text x="${LEFT_PX}" y="${bottomPx - plotPx - 5}">${series.title}</text>${rules}<path
      class="range"
      d="${bars}"
    /><path class="ink" d="${line}" />`;
}
