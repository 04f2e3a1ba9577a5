import { JOIN_TOLERANCE_MS, type Run, type TimeSpan } from './waveform';

/** A canvas context, or a builder of SVG paths. */
export interface Pen {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
}

export interface Projection {
  x(timeMs: number): number;
  y(mv: number): number;
}

/** Draws the samples, lifting the pen wherever some are missing: a gap is never bridged by a line. */
export function drawRuns(pen: Pen, runs: readonly Run[], { x, y }: Projection): void {
  let expectedMs = -Infinity;
  for (const { startMs, stepMs, samplesMv } of runs) {
    if (startMs - expectedMs > JOIN_TOLERANCE_MS) expectedMs = -Infinity;
    samplesMv.forEach((mv, index) => {
      const timeMs = startMs + index * stepMs;
      if (Number.isNaN(mv)) {
        expectedMs = -Infinity;
        return;
      }
      if (expectedMs === -Infinity) pen.moveTo(x(timeMs), y(mv));
      else pen.lineTo(x(timeMs), y(mv));
      expectedMs = timeMs + stepMs;
    });
  }
}

/** The parts of `span` without samples. */
export function findGaps(runs: readonly Run[], span: TimeSpan): TimeSpan[] {
  const gaps: TimeSpan[] = [];
  let coveredToMs = span.fromMs;
  const noteGapUpTo = (toMs: number): void => {
    if (toMs - coveredToMs > JOIN_TOLERANCE_MS) gaps.push({ fromMs: coveredToMs, toMs });
  };
  for (const { startMs, stepMs, samplesMv } of runs) {
    samplesMv.forEach((mv, index) => {
      if (Number.isNaN(mv)) return;
      noteGapUpTo(startMs + index * stepMs);
      coveredToMs = startMs + (index + 1) * stepMs;
    });
  }
  noteGapUpTo(span.toMs);
  return gaps;
}
