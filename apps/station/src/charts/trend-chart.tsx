import { formatMinute, formatNumber, formatTime, timeTicks, valueTicks } from '@wardbeat/display';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSize } from '../ui/use-size';
import { stretchesOf, type Reading, type Series, type Trend } from './trend';

const MARGIN = { left: 34, right: 16, top: 8, bottom: 20 };
const PX_PER_VALUE_TICK = 30;
const PX_PER_TIME_TICK = 80;

interface TrendChartProps {
  trend: Trend;
  series: Series;
  /** The moment whose waveform is on the paper. */
  cursorMs?: number;
  onPick?: (timeMs: number) => void;
}

export function TrendChart({ trend, series, cursorMs, onPick }: TrendChartProps): JSX.Element {
  const [room, { widthPx, heightPx }] = useSize();
  const [pointed, setPointed] = useState<Reading | null>(null);
  const stretches = stretchesOf(trend, series.name);
  const readings = stretches.flat();
  const values = [...series.usual, ...readings.map(({ value }) => value)];

  const [right, bottom] = [widthPx - MARGIN.right, heightPx - MARGIN.bottom];
  const ticks = valueTicks(Math.min(...values), Math.max(...values), Math.max(2, bottom / PX_PER_VALUE_TICK));
  const { fromMs, toMs } = trend.span;
  const x = (timeMs: number): number =>
    MARGIN.left + ((right - MARGIN.left) * (timeMs - fromMs)) / (toMs - fromMs);
  const y = (value: number): number =>
    bottom - ((bottom - MARGIN.top) * (value - ticks[0])) / (ticks[ticks.length - 1] - ticks[0]);
  const line = (stretch: Reading[]): string =>
    `M${stretch.map(({ t, value }) => `${x(t).toFixed(1)} ${y(value).toFixed(1)}`).join('L')}h0`;
  const area = (stretch: Reading[]): string => `${line(stretch)}V${bottom}H${x(stretch[0].t)}Z`;

  function readingAt({ offsetX }: MouseEvent): Reading | null {
    const distance = ({ t }: Reading): number => Math.abs(x(t) - offsetX);
    return readings.length === 0 ? null : readings.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  }

  function pick(event: MouseEvent): void {
    const reading = readingAt(event);
    if (reading) onPick?.(reading.t);
  }

  const shown = pointed ?? readings.at(-1);
  return (
    <figure class="trend" data-series={series.name}>
      <figcaption class="row">
        <span class="caption">{series.title}</span>
        <span class="push-right soft">{pointed && formatTime(pointed.t)}</span>
        <b>{formatNumber(shown?.value)}</b>
        <span class="soft">{series.unit}</span>
      </figcaption>
      <div ref={room}>
        {widthPx > 0 && (
          <svg
            viewBox={`0 0 ${widthPx} ${heightPx}`}
            role="img"
            aria-label={`${series.title} from ${formatMinute(fromMs)} to ${formatMinute(toMs)}`}
            onPointerMove={(event) => setPointed(readingAt(event))}
            onPointerLeave={() => setPointed(null)}
            onClick={pick}
          >
            {ticks.map((tick) => (
              <g class="value-tick" transform={`translate(0 ${Math.round(y(tick)) + 0.5})`}>
                <path d={`M${MARGIN.left} 0H${right}`} />
                <text x={MARGIN.left - 6}>{tick}</text>
              </g>
            ))}
            {timeTicks(trend.span, widthPx / PX_PER_TIME_TICK).map((timeMs) => (
              <text class="time-tick" x={x(timeMs)} y={heightPx - 4}>
                {formatMinute(timeMs)}
              </text>
            ))}
            <path class="area" d={stretches.map(area).join('')} />
            <path class="line" d={stretches.map(line).join('')} />
            {cursorMs !== undefined && cursorMs >= fromMs && (
              <path class="cursor" d={`M${x(cursorMs)} ${MARGIN.top}V${bottom}`} />
            )}
            {pointed && <circle cx={x(pointed.t)} cy={y(pointed.value)} r={3.5} />}
          </svg>
        )}
      </div>
    </figure>
  );
}
