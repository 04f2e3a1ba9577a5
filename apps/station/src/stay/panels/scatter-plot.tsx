import type { BeatClass } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { useSize } from '../../ui/use-size';
import { beatColour, type Palette, useCanvas } from '../use-canvas';

const MARGIN = { left: 44, right: 18, top: 26, bottom: 22 };
/** With more points than this, each is drawn small. */
const FEW_POINTS = 5000;

export interface Point {
  x: number;
  y: number;
  t: number;
  class: BeatClass;
}

export interface Axis {
  low: number;
  high: number;
  ticks: number[];
  nameOf(tick: number): string;
}

interface ScatterPlotProps {
  title: string;
  points: readonly Point[];
  across: Axis;
  up: Axis;
  /** Where to draw a line, on the axis across. */
  cursor?: number;
  onPick: (timeMs: number) => void;
}

/** A point for each beat, in the colour of its class. A click picks the nearest. Points beyond an axis lie at its end. */
export function ScatterPlot({ title, points, across, up, cursor, onPick }: ScatterPlotProps): JSX.Element {
  const [room, size] = useSize();
  const [right, bottom] = [size.widthPx - MARGIN.right, size.heightPx - MARGIN.bottom];
  const share = ({ low, high }: Axis, value: number): number => Math.min(1, (value - low) / (high - low));
  const x = (value: number): number => MARGIN.left + (right - MARGIN.left) * share(across, value);
  const y = (value: number): number => bottom - (bottom - MARGIN.top) * share(up, value);

  function paint(context: CanvasRenderingContext2D, palette: Palette): void {
    context.fillStyle = palette('line');
    for (const tick of across.ticks) context.fillRect(x(tick), MARGIN.top, 1, bottom - MARGIN.top);
    for (const tick of up.ticks) context.fillRect(MARGIN.left, y(tick), right - MARGIN.left, 1);
    context.fillStyle = palette('text-soft');
    context.fillText(title, MARGIN.left, MARGIN.top / 2);
    context.textAlign = 'right';
    for (const tick of up.ticks) context.fillText(up.nameOf(tick), MARGIN.left - 6, y(tick));
    context.textAlign = 'center';
    for (const tick of across.ticks) context.fillText(across.nameOf(tick), x(tick), bottom + 12);
    const sidePx = points.length > FEW_POINTS ? 1.5 : 3;
    for (const beatClass of ['N', 'Q', 'S', 'F', 'V']) {
      context.fillStyle = beatColour(palette, beatClass);
      for (const point of points)
        if (point.class === beatClass)
          context.fillRect(x(point.x) - sidePx / 2, y(point.y) - sidePx / 2, sidePx, sidePx);
    }
  }

  function pick({ offsetX, offsetY }: MouseEvent): void {
    const distance = (point: Point): number => Math.hypot(x(point.x) - offsetX, y(point.y) - offsetY);
    if (points.length > 0) onPick(points.reduce((a, b) => (distance(b) < distance(a) ? b : a)).t);
  }

  const canvas = useCanvas(size, paint, [points]);
  return (
    <div ref={room} class="on-paper plot">
      <canvas ref={canvas} role="img" aria-label={title} onClick={pick} />
      {cursor !== undefined && cursor >= across.low && cursor <= across.high && (
        <i
          class="plot-cursor thin"
          style={{ left: `${x(cursor)}px`, top: `${MARGIN.top}px`, height: `${bottom - MARGIN.top}px` }}
        />
      )}
    </div>
  );
}
