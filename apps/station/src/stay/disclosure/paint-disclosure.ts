import { type Clock, MINUTE_MS, SECOND_MS, type Size, type TimeSpan } from '@wardbeat/display';
import type { BeatEvent, Outline } from '@wardbeat/protocol';
import { beatColour, type Palette } from '../use-canvas';

export const LEFT_PX = 48;
/** Slow enough to leave a QRS complex whole. */
const BASELINE_MS = 500;
/** The gain stops here, so that a flat line stays flat. */
const MIN_SPAN_UV = 1000;
/** An ectopic beat is coloured this far to each side. */
const BEAT_MS = 140;

export interface DisclosurePage {
  span: TimeSpan;
  outline: Outline;
  beats: BeatEvent[];
}

/** Each step's lowest and highest value without the drift of the baseline; NaN where there is no signal. */
function levelled({ lowUv, highUv, step }: Outline): [Float32Array, Float32Array] {
  const [low, high] = [lowUv, highUv].map((values) => Float32Array.from(values, (uv) => uv ?? NaN));
  let baselineUv = NaN;
  low.forEach((_, index) => {
    const middleUv = (low[index] + high[index]) / 2;
    baselineUv = Number.isNaN(baselineUv)
      ? middleUv
      : baselineUv + ((middleUv - baselineUv) * step) / BASELINE_MS;
    low[index] -= baselineUv;
    high[index] -= baselineUv;
  });
  return [low, high];
}

/** The value that this share of the known ones lies below. */
function quantile(values: Float32Array, share: number): number {
  const known = values.filter((value) => !Number.isNaN(value)).sort();
  return known[Math.floor(share * known.length)] ?? 0;
}

/** A minute a line, with ectopic beats in their colours. */
export function paintDisclosure(
  context: CanvasRenderingContext2D,
  palette: Palette,
  { span, outline, beats }: DisclosurePage,
  size: Size,
  clock: Clock,
): void {
  const lines = (span.toMs - span.fromMs) / MINUTE_MS;
  const [rowPx, stepsInLine] = [size.heightPx / lines, MINUTE_MS / outline.step];
  const stepPx = (size.widthPx - LEFT_PX) / stepsInLine;
  const [low, high] = levelled(outline);
  const [bottomUv, topUv] = [quantile(low, 0.01), quantile(high, 0.99)];
  const pxPerUv = (0.8 * rowPx) / Math.max(MIN_SPAN_UV, topUv - bottomUv);
  const x = (step: number): number => LEFT_PX + (step % stepsInLine) * stepPx;
  const topOf = (step: number): number => Math.floor(step / stepsInLine) * rowPx;
  // An artefact may reach into the next line, and no further.
  const y = (step: number, uv: number): number =>
    topOf(step) + rowPx / 2 - Math.max(-rowPx, Math.min(rowPx, (uv - (bottomUv + topUv) / 2) * pxPerUv));

  const colours = new Array<string | undefined>(low.length);
  context.globalAlpha = 0.2;
  for (const beat of beats) {
    if (beat.class === 'N' || beat.label === 'paced') continue;
    const colour = (context.fillStyle = beatColour(palette, beat.class));
    const [at, around] = [
      Math.floor((beat.t - span.fromMs) / outline.step),
      Math.round(BEAT_MS / outline.step),
    ];
    colours.fill(colour, Math.max(0, at - around), at + around + 1);
    context.fillRect(x(at) - around * stepPx, topOf(at) + 1, (2 * around + 1) * stepPx, rowPx - 2);
  }
  context.globalAlpha = 1;

  // Bars that each reach to the one before are many times quicker to draw than one long path.
  const ink = palette('ecg');
  let colour: string | undefined;
  for (let step = 0; step < low.length; step++) {
    if (Number.isNaN(low[step])) continue;
    if (colour !== (colours[step] ?? ink)) context.fillStyle = colour = colours[step] ?? ink;
    const top = y(step, low[step - 1] > high[step] ? low[step - 1] : high[step]);
    const bottom = y(step, high[step - 1] < low[step] ? high[step - 1] : low[step]);
    context.fillRect(x(step), top - 0.4, stepPx, bottom - top + 0.8);
  }

  context.fillStyle = palette('text-faint');
  for (let line = 0; line < lines; line++)
    context.fillText(clock.minute(span.fromMs + line * MINUTE_MS), 6, (line + 0.5) * rowPx);
  context.fillStyle = palette('line');
  for (let ms = 0; ms < MINUTE_MS; ms += 10 * SECOND_MS)
    context.fillRect(x(ms / outline.step), 0, 0.5, size.heightPx);
}
