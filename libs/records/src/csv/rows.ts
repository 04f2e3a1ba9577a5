import { InputError } from '@wardbeat/protocol';
import { MAX_LINE_LENGTH, readLines } from '../text-file';
import { isValue, LEAD_OFF, plainDigits, resemblesValue } from './cells';

export interface Row {
  /** Counted from 1, as an editor shows it. */
  line: number;
  /** Trimmed and unquoted. An empty line has none. */
  cells: string[];
  /** The line as it stands in the file. */
  text?: string;
}

/** Any run of spaces separates. */
const SPACES = ' ';
/** Never inside a line, so the line is one cell. */
const NO_SEPARATOR = '\n';
/** A tie goes to the earlier one. The comma is last, as it also stands inside numbers. */
const SEPARATORS = ['\t', ';', '|', SPACES, ','];

const LINES_TO_JUDGE = 1000;
const MAX_COLUMNS = 1000;
/** No number or heading is longer, and the patterns that judge a cell slow down on long ones. */
const MAX_CELL_LENGTH = 256;
/** A quote that is still open after this many lines was a stray one. */
const MAX_LINES_IN_CELL = 20;

/** The separator that cuts the file's lines into the most numbers. */
export function detectSeparator(path: string): string {
  const start = firstLines(path).filter((line) => line.trim() !== '');
  if (start.length === 0) throw new InputError('the file is empty');
  if (start.filter((line) => line.includes('\0') || line.includes('\x01')).length > start.length / 10) {
    throw new InputError('the file is neither EDF nor text, and has no WFDB header (.hea) beside it');
  }
  const lines = start.slice(Math.floor(start.length / 2));
  if (isOneColumnWithDecimalCommas(lines)) return NO_SEPARATOR;
  const isPunctuated = lines.filter((line) => /;|\D,|,\s/.test(line)).length > lines.length / 2;
  const cuts = SEPARATORS.filter((separator) => separator !== SPACES || !isPunctuated).map((separator) => {
    const cells = lines.flatMap((line) => splitCells(line, separator));
    return {
      separator,
      values: cells.filter(isValue).length,
      nearValues: cells.filter(resemblesValue).length,
    };
  });
  const hasValues = cuts.some(({ values }) => values > 0);
  return cuts.sort((a, b) => (hasValues ? b.values - a.values : b.nearValues - a.nearValues))[0].separator;
}

/** `-0,5` and `1,05` are not two whole numbers: nobody writes `-0` or `05`. */
function isOneColumnWithDecimalCommas(lines: string[]): boolean {
  const numeric = lines.map((line) => plainDigits(line.trim())).filter((line) => /\d/.test(line));
  return (
    numeric.every((line) => /^[+-]?\d{1,5}(,\d+(e[+-]?\d+)?)?$/i.test(line)) &&
    numeric.some((line) => /^-0,|,0\d/.test(line))
  );
}

export function* readRows(path: string, separator: string): Generator<Row> {
  let line = 0;
  /** The lines of a row whose quoted cell goes on over a line end. */
  const open: Row[] = [];
  let openText = '';
  for (const text of readLines(path)) {
    const row = { line: ++line, cells: splitCells(text, separator), text };
    const togglesQuote = hasOpenQuote(text);
    if (open.length === 0 && !togglesQuote) {
      yield row;
    } else if (open.length > 0 && togglesQuote) {
      yield { line: open[0].line, cells: splitCells(`${openText} ${text}`, separator) };
      open.length = 0;
    } else {
      openText = open.length === 0 ? text : `${openText} ${text}`;
      if (open.push(row) > MAX_LINES_IN_CELL) yield* open.splice(0);
    }
  }
  yield* open;
}

/** A lone `""` is not empty: it is how a file of one column marks a missing sample. */
export function isEmptyOrRemark({ cells }: Row): boolean {
  const [first = ''] = cells;
  if (first === '') return cells.length !== 1 && cells.every((cell) => cell === '');
  return first.startsWith('# ');
}

/** A recording often starts before the electrodes are on. */
function firstLines(path: string): string[] {
  const lines: string[] = [];
  let characters = 0;
  for (const line of readLines(path)) {
    if (line.trim() === LEAD_OFF && lines.length > 0) continue;
    characters += line.length;
    if (lines.push(line) === LINES_TO_JUDGE || characters > MAX_LINE_LENGTH) break;
  }
  return lines;
}

function splitCells(line: string, separator: string): string[] {
  const text = separator === SPACES ? line.trim().replace(/ +/g, SPACES) : line;
  // A quote that never closes is part of the text, as in `5" lead`.
  const heedsQuotes = text.includes('"') && !hasOpenQuote(text);
  const cells: string[] = [];
  for (let start = 0, end: number; start <= text.length; start = end + 1) {
    end = heedsQuotes ? separatorOutsideQuotes(text, separator, start) : text.indexOf(separator, start);
    if (end < 0) end = text.length;
    if (cells.push(unquote(text.slice(start, Math.min(end, start + MAX_CELL_LENGTH)))) > MAX_COLUMNS) {
      if (text.startsWith('#')) break;
      throw new InputError(
        `a row has over ${MAX_COLUMNS} cells; put one sample in each row, one lead in each column`,
      );
    }
  }
  return cells.length === 1 && text.trim() === '' ? [] : cells;
}

export function hasOpenQuote(line: string): boolean {
  let isOpen = false;
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at + 1)) isOpen = !isOpen;
  return isOpen;
}

function separatorOutsideQuotes(line: string, separator: string, start: number): number {
  let quoted = false;
  for (let i = start; i < line.length; i++) {
    if (line[i] === '"') quoted = !quoted;
    else if (line[i] === separator && !quoted) return i;
  }
  return -1;
}

/** `rdsamp` puts its headings in single quotes. */
export function unquote(cell: string): string {
  const text = cell.trim();
  const isQuoted = text.length > 1 && (text[0] === '"' || text[0] === "'") && text.endsWith(text[0]);
  return isQuoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}
