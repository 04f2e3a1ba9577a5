import {
  beatLetter,
  drawRuns,
  findGaps,
  type Projection,
  type TimeSpan,
  type VoltageRange,
  type Waveform,
} from '@wardbeat/display';
import { BEAT_CLASSES, type BeatClass, type BeatEvent } from '@wardbeat/protocol';

/** Lengths here are CSS pixels; a "column" is one device pixel wide. */
const ERASE_BAR_PX = 14;
const LETTER_PX = 11;
const LETTER_LANE_PX = 14;
const GAP_DASH_PX = 4;

export interface SweepLook {
  widthPx: number;
  heightPx: number;
  pxPerS: number;
  lineWidthPx: number;
  showsBeats: boolean;
  filtered: boolean;
}

/** What one sweep shows. Any change to it means painting everything again. */
export interface SweepContent {
  waveform: Waveform;
  lead: string;
  range: VoltageRange;
}

/** The height left for the trace under the beat letters. */
export function traceHeightPx({ heightPx, showsBeats }: Pick<SweepLook, 'heightPx' | 'showsBeats'>): number {
  return heightPx - (showsBeats ? LETTER_LANE_PX : 0);
}

/**
 * Paints a trace that overwrites itself from left to right, as on a bedside monitor. Each frame touches only
 * the few columns that the sweep has passed, under a clip of whole pixels so that the slices join unseen.
 */
export class SweepPainter {
  private readonly ratio = devicePixelRatio;
  private readonly columns: number;
  private readonly msPerColumn: number;
  private readonly colours: { trace: string; gap: string; beats: Record<BeatClass, string> };
  private content: SweepContent | null = null;
  private headColumn = 0;
  /** The beats whose letters are whole between the erase bar and the head. */
  private lettered: BeatEvent[] = [];

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly look: SweepLook,
  ) {
    const { canvas } = context;
    this.columns = canvas.width = Math.round(look.widthPx * this.ratio);
    canvas.height = Math.round(look.heightPx * this.ratio);
    this.msPerColumn = 1000 / (look.pxPerS * this.ratio);

    const style = getComputedStyle(canvas);
    const beats = BEAT_CLASSES.map((name) => [name, style.getPropertyValue(`--beat-${name.toLowerCase()}`)]);
    this.colours = {
      trace: style.color,
      gap: style.getPropertyValue('--text-faint'),
      beats: Object.fromEntries(beats),
    };
    context.font = `600 ${LETTER_PX * this.ratio}px ${style.fontFamily}`;
    context.textAlign = 'center';
    context.lineJoin = 'round';
    context.lineWidth = look.lineWidthPx * this.ratio;
  }

  paint(content: SweepContent, headMs: number): void {
    const headColumn = Math.floor(headMs / this.msPerColumn);
    const tailColumn = headColumn - this.columns + Math.round(ERASE_BAR_PX * this.ratio);
    const continues =
      content === this.content && this.headColumn >= tailColumn && this.headColumn <= headColumn;
    if (continues && headColumn === this.headColumn) return;

    const reach = Math.ceil(LETTER_PX * this.ratio);
    const wasLettered = this.lettered;
    const span = {
      fromMs: (tailColumn + reach) * this.msPerColumn,
      toMs: (headColumn - reach) * this.msPerColumn,
    };
    this.lettered = this.look.showsBeats ? content.waveform.beatsWithin(span) : [];

    this.repaint(content, continues ? this.headColumn : tailColumn, headColumn);
    this.forEachSlice(headColumn, tailColumn + this.columns, (first, end) => this.clear(first, end));
    // Letters come and go whole, and a beat is labelled only a moment after it was drawn.
    for (const beat of continues ? differing(wasLettered, this.lettered) : []) {
      const column = Math.floor(beat.t / this.msPerColumn);
      this.repaint(content, Math.max(tailColumn, column - reach), Math.min(headColumn, column + reach));
    }
    this.content = content;
    this.headColumn = headColumn;
  }

  private repaint(content: SweepContent, fromColumn: number, toColumn: number): void {
    this.forEachSlice(fromColumn, toColumn, (first, end) => {
      this.clear(first, end);
      this.paintSlice(content, first, end);
    });
  }

  private clear(first: number, end: number): void {
    this.context.clearRect(first % this.columns, 0, end - first, this.context.canvas.height);
  }

  /** Splits a run of columns where it wraps round the right edge. */
  private forEachSlice(
    fromColumn: number,
    toColumn: number,
    visit: (first: number, end: number) => void,
  ): void {
    if (toColumn <= fromColumn) return;
    const edge = fromColumn - (fromColumn % this.columns) + this.columns;
    visit(fromColumn, Math.min(edge, toColumn));
    if (toColumn > edge) visit(edge, toColumn);
  }

  private paintSlice({ waveform, lead, range }: SweepContent, first: number, end: number): void {
    const { context } = this;
    const projection = this.projection(range, first - (first % this.columns));
    const spanWithMargin = (marginPx: number): TimeSpan => ({
      fromMs: (first - marginPx * this.ratio) * this.msPerColumn,
      toMs: (end + marginPx * this.ratio) * this.msPerColumn,
    });
    context.save();
    context.beginPath();
    context.rect(first % this.columns, 0, end - first, context.canvas.height);
    context.clip();

    const span = spanWithMargin(2 * this.look.lineWidthPx);
    const runs = waveform.runs(lead, span, this.look.filtered);
    context.strokeStyle = this.colours.trace;
    context.beginPath();
    drawRuns(context, runs, projection);
    context.stroke();

    const held = waveform.span ?? span;
    const known = { fromMs: Math.max(span.fromMs, held.fromMs), toMs: Math.min(span.toMs, held.toMs) };
    for (const gap of findGaps(runs, known)) this.paintGap(gap, projection);
    this.paintLetters(spanWithMargin(LETTER_PX), projection);
    context.restore();
  }

  /** Missing signal is a grey dashed line, which nobody takes for asystole. */
  private paintGap({ fromMs, toMs }: TimeSpan, { x }: Projection): void {
    const dash = Math.round(GAP_DASH_PX * this.ratio);
    const middle = Math.round(this.context.canvas.height / 2);
    this.context.fillStyle = this.colours.gap;
    for (let left = Math.floor(x(fromMs) / (2 * dash)) * 2 * dash; left < x(toMs); left += 2 * dash) {
      this.context.fillRect(left, middle, dash, Math.round(this.ratio));
    }
  }

  private paintLetters({ fromMs, toMs }: TimeSpan, { x }: Projection): void {
    const halfWidth = (LETTER_PX * this.ratio) / 2;
    for (const beat of this.lettered.filter(({ t }) => t >= fromMs && t < toMs)) {
      const centre = x(beat.t);
      if (centre < 0 || centre >= this.columns) continue;
      this.context.fillStyle = this.colours.beats[beat.class];
      const inside = Math.round(Math.max(halfWidth, Math.min(this.columns - halfWidth, centre)));
      this.context.fillText(beatLetter(beat), inside, LETTER_PX * this.ratio);
    }
  }

  /** A signal that leaves the range runs along its edge, and stays in sight. */
  private projection({ lowMv, highMv }: VoltageRange, leftColumn: number): Projection {
    const bottom = this.context.canvas.height;
    const columnsPerMv = (traceHeightPx(this.look) * this.ratio) / (highMv - lowMv);
    const edge = this.context.lineWidth;
    return {
      x: (timeMs) => timeMs / this.msPerColumn - leftColumn,
      y: (mv) => Math.max(edge, Math.min(bottom - edge, bottom - (mv - lowMv) * columnsPerMv)),
    };
  }
}

/** What is in only one of the two lists. */
function differing<Item>(a: readonly Item[], b: readonly Item[]): Item[] {
  return [...a.filter((item) => !b.includes(item)), ...b.filter((item) => !a.includes(item))];
}
