import { drawRuns, type Pen, type Projection } from '../trace/trace-path';
import type { Run } from '../trace/waveform';

/** A step smaller than this cannot be seen. Leaving such steps out keeps a 2,000 Hz sheet light. */
const MIN_STEP_PX = 0.5;

class SvgPen implements Pen {
  path = '';
  private x = 0;
  private y = 0;

  moveTo(x: number, y: number): void {
    this.add('M', x, y);
  }

  lineTo(x: number, y: number): void {
    if (Math.abs(x - this.x) >= MIN_STEP_PX || Math.abs(y - this.y) >= MIN_STEP_PX) this.add('L', x, y);
  }

  private add(command: string, x: number, y: number): void {
    this.path += `${command}${x.toFixed(1)} ${y.toFixed(1)}`;
    this.x = x;
    this.y = y;
  }
}

export function svgPathOf(runs: readonly Run[], projection: Projection): string {
  const pen = new SvgPen();
  drawRuns(pen, runs, projection);
  return pen.path;
}
