import {
  beatLetter,
  calibrationOf,
  type Clock,
  gridLines,
  labelledTimes,
  LARGE_BOX_PX,
  layOutPaper,
  type PaperLayout,
  type PaperRow,
  type PaperScale,
  PX_PER_MM,
  type Sheet,
  spanOfSheet,
  type TimeSpan,
  traceOf,
  xOnSheet,
} from '@wardbeat/display';
import { html, type Markup } from './markup';
import type { Block } from './pages';
import { HEADING_MM, WIDTH_MM } from './style';

const MIN_NAMED_GAP_PX = 90;

/** A bracket over a stretch of the strip. */
export interface Measure extends TimeSpan {
  text: string;
}

interface StripOptions {
  title: string;
  remark: string;
  clock: Clock;
  measures?: readonly Measure[];
}

/** Paper as wide as a page, with a row of `rowMm` for each lead. */
export function layOutStrip(leads: readonly string[], scale: PaperScale, rowMm: number): PaperLayout {
  const heightPx = 2 * LARGE_BOX_PX + leads.length * rowMm * PX_PER_MM;
  return layOutPaper({ widthPx: WIDTH_MM * PX_PER_MM, heightPx }, leads, scale);
}

/** One line of ECG paper, true to scale when it is printed at 100%. */
export function strip(sheet: Sheet, { title, remark, clock, measures = [] }: StripOptions): Block {
  const { layout, waveform } = sheet;
  const [span, x] = [spanOfSheet(sheet), xOnSheet(sheet)];
  const letters = waveform
    .beatsWithin(span)
    .map(
      (beat) =>
        html`<text data-class="${beat.class}" x="${x(beat.t)}" y="14" text-anchor="middle"
          >${beatLetter(beat)}</text
        >`,
    );
  const times = labelledTimes(sheet)
    .filter((timeMs) => x(timeMs) < layout.widthPx - 3 * LARGE_BOX_PX)
    .map(
      (timeMs) =>
        html`<path d="M${x(timeMs)} ${layout.heightPx}v-12" /><text
            x="${x(timeMs) + 4}"
            y="${layout.heightPx - 4}"
            >${clock.second(timeMs)}</text
          >`,
    );
  const shown = measures.filter(({ fromMs, toMs }) => toMs >= span.fromMs && fromMs < span.toMs);
  return {
    heightMm: HEADING_MM + layout.heightPx / PX_PER_MM,
    markup: html`<section class="strip">
      <h2>${title} <span>${remark}</span> <time>${clock.full(span.fromMs)}</time></h2>
      <svg viewBox="0 0 ${layout.widthPx} ${layout.heightPx}" role="img" aria-label="ECG: ${title}">
        <path class="grid-minor" d="${gridLines(layout, PX_PER_MM)}" />
        <path class="grid-major" d="${gridLines(layout, LARGE_BOX_PX)}" />
        ${layout.rows.map((row) => leadRow(sheet, row))} ${letters} ${times}
        ${shown.map((measure, index) => bracket(sheet, measure, index))}
      </svg>
    </section>`,
  };
}

function leadRow(sheet: Sheet, row: PaperRow): Markup {
  const x = xOnSheet(sheet);
  const pulse = calibrationOf(sheet.layout, row);
  const { path, gaps } = traceOf(sheet, row);
  const dashes = gaps.map(({ fromMs, toMs }) => {
    const isWide = x(toMs) - x(fromMs) > MIN_NAMED_GAP_PX;
    const name = html`<text x="${x((fromMs + toMs) / 2)}" y="${row.middlePx - 8}" text-anchor="middle"
      >No signal</text
    >`;
    return html`<path class="dashed" d="M${x(fromMs)} ${row.middlePx}H${x(toMs)}" />${isWide && name}`;
  });
  return html`<path d="${pulse.path}" /><text class="strong" x="${pulse.nameX}" y="${pulse.nameY}"
      >${row.lead}</text
    ><path class="ink" d="${path}" />${dashes}`;
}

/** A leg that lies off the paper is not drawn. */
function bracket(sheet: Sheet, { fromMs, toMs, text }: Measure, index: number): Markup {
  const { traceLeftPx, widthPx, heightPx } = sheet.layout;
  const x = xOnSheet(sheet);
  const y = LARGE_BOX_PX + 14 * (index % 3);
  const [left, right] = [Math.max(traceLeftPx, x(fromMs)), Math.min(widthPx, x(toMs))];
  const legs = [x(fromMs), x(toMs)]
    .filter((at) => at >= traceLeftPx)
    .map((at) => `M${at} ${y}V${heightPx - LARGE_BOX_PX}`);
  const isAtEnd = left > widthPx - 8 * LARGE_BOX_PX;
  return html`<path class="measure" d="M${left} ${y}H${right}" /><path
      class="measure dashed"
      d="${legs.join('')}"
    />
    <text
      class="measure"
      x="${isAtEnd ? left - 4 : left + 4}"
      y="${y + 12}"
      text-anchor="${isAtEnd ? 'end' : 'start'}"
      >${text}</text
    >`;
}
