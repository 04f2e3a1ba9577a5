import { isEcgName } from '../../signal-names';
import { MAX_LINE_LENGTH, readLines } from '../../text-file';
import { arePackets, runBackward, runsAlongRows } from './evidence';
import { type Cut, layoutOf, type Line, MAX_LEADS_IN_ROW, valuesOf } from './layouts';

/** A line that holds many samples of a signal, and some cells beside them. */
export interface SampleRow extends Cut {
  line: number;
  characters: number;
}

export interface SampleRows {
  /** The lines before the first of them. */
  above: string[];
  first: SampleRow[];
  /** Streams them all, from the first on. */
  all(): Iterable<SampleRow>;
}

const LINES_TO_JUDGE = 400;
const LONG_LINES_TO_JUDGE = 32;
const CHARACTERS_TO_JUDGE = 2 ** 18;
/** More values than this in one cell are not the leads of one moment. */
const MAX_LEADS_IN_CELL = 16;
const FEW_ROWS = 20;
const REMARK = /^\s*(#|%|\/\/)/;

/** Undefined for a file that has one sample of each signal in a row. */
export function findSampleRows(path: string): SampleRows | undefined {
  const start = firstLines(path);
  const lines = start.filter(({ text }) => !REMARK.test(text));
  const layout = layoutOf(lines);
  if (!layout?.firstLine) return undefined;

  const { firstLine, cut, isSure } = layout;
  function* rowsIn(from: Iterable<Line>): Iterable<SampleRow> {
    for (const { line, text } of from) {
      const row = line >= firstLine && !REMARK.test(text) ? cut(text) : undefined;
      if (row?.lists.length) yield { line, characters: text.length, ...row };
    }
  }
  const first = [...rowsIn(start)];
  if (first.length === 0 || !holdsSamples(first, isSure)) return undefined;
  const above = start.filter(({ line }) => line < firstLine).map(({ text }) => text);
  return { above, first, all: () => rowsIn(filledLines(path)) };
}

function holdsSamples(rows: SampleRow[], isSure: boolean): boolean {
  const values = rows.map(({ lists }) => valuesOf(lists[0].glimpse()));
  const length = Math.max(...values.map((row) => row.length));
  if (isSure && length > MAX_LEADS_IN_CELL) return true;
  if (length > MAX_LEADS_IN_ROW) return rows.length < FEW_ROWS || length > 1000 || runsAlongRows(values);
  // The packets of several leads may take turns.
  const leadOf = ({ sides }: SampleRow): string | undefined =>
    sides.find(({ cell }) => isEcgName(cell))?.cell;
  const ofOneLead = values.filter((_, index) => leadOf(rows[index]) === leadOf(rows[0]));
  return ofOneLead.length >= FEW_ROWS && (arePackets(ofOneLead) || runBackward(ofOneLead));
}

function firstLines(path: string): Line[] {
  const lines: Line[] = [];
  let characters = 0;
  for (const line of filledLines(path)) {
    characters += line.text.length;
    const wanted = characters > CHARACTERS_TO_JUDGE ? LONG_LINES_TO_JUDGE : LINES_TO_JUDGE;
    if (lines.push(line) >= wanted || characters > MAX_LINE_LENGTH) break;
  }
  return lines;
}

function* filledLines(path: string): Iterable<Line> {
  let line = 0;
  for (const text of readLines(path)) {
    line++;
    if (/[^\s,;]/.test(text)) yield { line, text };
  }
}
