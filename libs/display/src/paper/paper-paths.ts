/* What is drawn on a sheet of ECG paper, as SVG paths and places, for the screen and for printed pages alike. */
import { SECOND_MS } from '../text/format';
import { DEFAULT_RANGE, middleMv, usualRange } from '../trace/auto-range';
import { findGaps } from '../trace/trace-path';
import type { TimeSpan, Waveform } from '../trace/waveform';
import { CALIBRATION_MS, type PaperLayout, type PaperRow, PX_PER_MM, type Size } from './paper-layout';
import { svgPathOf } from './svg-pen';

export const TIME_LABEL_SPACING_PX = 200;

export interface PaperMark {
  timeMs: number;
  text: string;
}

/** A still stretch of signal on a sheet. */
export interface Sheet {
  waveform: Waveform;
  layout: PaperLayout;
  fromMs: number;
  filtered: boolean;
  /** The time that `waveform` speaks for: no samples within it is a gap, and not a wait. */
  known: TimeSpan;
}

type Placed = Pick<Sheet, 'layout' | 'fromMs'>;

export function spanOfSheet({ layout, fromMs }: Placed): TimeSpan {
  return { fromMs, toMs: fromMs + layout.shownMs };
}

export function xOnSheet({ layout, fromMs }: Placed): (timeMs: number) => number {
  return (timeMs) => layout.traceLeftPx + (timeMs - fromMs) * layout.pxPerMs;
}

/** A line one pixel wide is sharp when it runs through the middle of its pixels. */
export function gridLines({ widthPx, heightPx }: Size, stepPx: number): string {
  let path = '';
  for (let x = 0.5; x < widthPx; x += stepPx) path += `M${x} 0V${heightPx}`;
  for (let y = 0.5; y < heightPx; y += stepPx) path += `M0 ${y}H${widthPx}`;
  return path;
}

/** A row's pulse of 1 mV and 200 ms, and the place of its lead's name. */
export function calibrationOf(
  { pxPerMs, pxPerMv, traceLeftPx, rowPx }: PaperLayout,
  { middlePx }: PaperRow,
): { path: string; nameX: number; nameY: number } {
  const leftPx = 2 * PX_PER_MM + 0.5;
  const footPx = Math.round((middlePx + pxPerMv / 2) / PX_PER_MM) * PX_PER_MM + 0.5;
  return {
    path: `M0 ${footPx}H${leftPx}v${-pxPerMv}h${CALIBRATION_MS * pxPerMs}v${pxPerMv}H${traceLeftPx - PX_PER_MM}`,
    nameX: leftPx - 1,
    nameY: Math.max(footPx - pxPerMv - PX_PER_MM, middlePx - rowPx / 2 + PX_PER_MM),
  };
}

export function traceOf(sheet: Sheet, { lead, middlePx }: PaperRow): { path: string; gaps: TimeSpan[] } {
  const { waveform, layout, filtered, known } = sheet;
  const span = spanOfSheet(sheet);
  const runs = waveform.runs(lead, span, filtered);
  // A filtered trace is centred on all that is loaded, so that it does not bob while it scrolls.
  const centreMv = middleMv(usualRange(filtered ? waveform.runs(lead, known, true) : runs) ?? DEFAULT_RANGE);
  const y = (mv: number): number => middlePx - (mv - centreMv) * layout.pxPerMv;
  const spokenFor = { fromMs: Math.max(span.fromMs, known.fromMs), toMs: Math.min(span.toMs, known.toMs) };
  return { path: svgPathOf(runs, { x: xOnSheet(sheet), y }), gaps: findGaps(runs, spokenFor) };
}

/** The whole seconds that get a label. */
export function labelledTimes(sheet: Placed): number[] {
  const { fromMs, toMs } = spanOfSheet(sheet);
  const stepMs = SECOND_MS * Math.ceil(TIME_LABEL_SPACING_PX / (sheet.layout.pxPerMs * SECOND_MS));
  const timesMs: number[] = [];
  for (let timeMs = Math.ceil(fromMs / stepMs) * stepMs; timeMs < toMs; timeMs += stepMs)
    timesMs.push(timeMs);
  return timesMs;
}
