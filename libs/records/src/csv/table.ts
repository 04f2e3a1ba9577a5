import { InputError } from '@wardbeat/protocol';
import { isEcgName } from '../signal-names';
import { mvPerUnit } from '../units';
import { isMissing, isValue, LEAD_OFF, resemblesValue } from './cells';
import { type Column, columnOf } from './column';
import { readHeadings } from './headings';
import { detectSeparator, isEmptyOrRemark, readRows, type Row } from './rows';

/** A file's layout, as its first rows show it. */
export interface Table {
  /** The columns of numbers or times. Text columns are left out. */
  columns: Column[];
  statedRateHz?: number;
  /** Streams the rows, from the first sample on. */
  rows(): Iterable<Row>;
}

/** Enough to find the rate from rounded times, and to see through a minute without signal. */
const ROWS_TO_JUDGE = 30_000;
const CELLS_TO_JUDGE = 300_000;
const ROWS_TO_FIND_COLUMNS = 500;
/** Metadata may look like a sample, but then the headings follow within a few rows. */
const ROWS_TO_CONFIRM = 3;

export function readTable(path: string): Table {
  const separator = detectSeparator(path);
  const start = firstRows(readRows(path, separator));
  const places = placesOfValues(start);
  const firstSample = start.findIndex((_, index) => samplesStartAt(start, index, places));
  if (firstSample < 0) throw new InputError(whyNoSamples(start, places));

  const above = start.slice(0, firstSample);
  const samples = start.slice(firstSample).filter((row) => !isEmptyOrRemark(row));
  const isAlone = samples.every(({ cells }) => cells.slice(1).every((cell) => cell === ''));
  const headings = readHeadings(above, Math.max(...places) + 1, isAlone);
  const columns = places.map((place) => {
    const cells = samples.map((row) => row.cells[place] ?? '');
    const heading = headings.columns[place];
    const unit = heading.unit || unitBeside(samples, place) || headings.unit;
    return columnOf(place, { ...heading, unit }, cells);
  });
  if (separator === ',') refuseSplitDecimals(samples, above.at(-1)?.cells ?? []);
  refuseFractionColumn(samples);
  refuseLeadsInRows(samples);

  const firstLine = start[firstSample].line;
  return {
    columns,
    statedRateHz: headings.rateHz,
    *rows() {
      for (const row of readRows(path, separator)) if (row.line >= firstLine) yield row;
    },
  };
}

export function firstRows(rows: Iterable<Row>): Row[] {
  const first: Row[] = [];
  let cells = 0;
  for (const row of rows) {
    // However long an electrode is loose, a few of its rows are enough.
    if (row.cells[0] === LEAD_OFF && first.length >= ROWS_TO_JUDGE / 2) continue;
    cells += row.cells.length;
    if (first.push(row) === ROWS_TO_JUDGE || cells > CELLS_TO_JUDGE) break;
  }
  return first;
}

/** The columns that hold values more often than text, below where titles could reach. */
function placesOfValues(start: Row[]): number[] {
  const filled = start.filter(({ cells }) => cells.some(resemblesValue));
  const stride = Math.ceil(filled.length / ROWS_TO_FIND_COLUMNS);
  const rows = filled.filter((_, index) => index % stride === 0).map(({ cells }) => cells);
  const width = Math.max(0, ...rows.map((cells) => cells.length));
  return [...Array(width).keys()].filter((place) => {
    const cells = rows.flatMap((row) => row[place] ?? []);
    const values = cells.filter(resemblesValue).length;
    return cells.length > rows.length / 2 && values > cells.filter((cell) => !isMissing(cell)).length / 2;
  });
}

function samplesStartAt(rows: Row[], index: number, places: number[]): boolean {
  const cellsOf = ({ cells }: Row): string[] => places.map((place) => cells[place] ?? '');
  const isHeading = (row: Row): boolean =>
    !cellsOf(row).some(resemblesValue) && !cellsOf(row).every(isMissing);
  const cells = cellsOf(rows[index]);
  if (index === 0 && isColumnNumbering(rows)) return false;
  if (rows[index].cells[0] === LEAD_OFF && places.length > 0) return true;
  const isSample = cells.some(resemblesValue)
    ? isValue(cells[0]) || cells.every((cell) => /\d/.test(cell) || isMissing(cell))
    : cells.every((cell) => /^(nan?|null)$/i.test(cell));
  return places.length > 0 && isSample && !rows.slice(index + 1, index + 1 + ROWS_TO_CONFIRM).some(isHeading);
}

/** pandas heads unnamed columns with 0, 1, 2. Decimals in the next row show that those are not samples. */
function isColumnNumbering([first, second]: Row[]): boolean {
  const numbers = first.cells.filter((cell) => cell !== '');
  const countsUp = numbers.length > 1 && numbers.every((cell, index) => cell === String(index));
  return countsUp && /[.,]/.test(second?.cells.at(-1) ?? '');
}

function whyNoSamples(start: Row[], places: number[]): string {
  const last = start.findLast(({ cells }) => cells.length > 0);
  const shown = JSON.stringify(last?.cells.join(' | ').slice(0, 60));
  return `no ${places.length > 0 ? 'rows' : 'column'} of numbers found; line ${last?.line} reads ${shown}`;
}

/** From a column that has nothing but the unit, just after the values. */
function unitBeside(samples: Row[], place: number): string {
  const cells = new Set(samples.map(({ cells }) => cells[place + 1] ?? ''));
  const [unit] = cells;
  return cells.size === 1 && unit !== 'V' && /^\D/.test(unit) && mvPerUnit(unit) !== undefined ? unit : '';
}

/** With commas both between and inside the numbers, `0,003,-0,995` falls into four cells. */
function refuseSplitDecimals(samples: Row[], headings: string[]): void {
  if (!samples.every(({ cells }) => cells.every((cell) => /^(-?\d+)?$/.test(cell)))) return;
  const split = samples.find(
    ({ cells }) => cells.length > headings.length && cells.slice(1).some((cell) => /^0\d/.test(cell)),
  );
  if (split) {
    throw new InputError(
      `line ${split.line} seems to have commas both between and inside its numbers; save the file with semicolons`,
    );
  }
}

/** A spreadsheet that took the decimal comma for a separator leaves `-0` in one column, and `05` in the next. */
function refuseFractionColumn(samples: Row[]): void {
  const { line, cells: signed = [] } = samples.find(({ cells }) => cells.includes('-0')) ?? {};
  const place = signed.indexOf('-0');
  if (place < 0) return;
  const [wholes, fractions] = [place, place + 1].map((at) => samples.map(({ cells }) => cells[at] ?? ''));
  if (
    wholes.every((cell) => /^(-?\d+)?$/.test(cell)) &&
    fractions.every((cell) => /^\d*$/.test(cell)) &&
    fractions.some((cell) => /^0\d/.test(cell))
  ) {
    throw new InputError(
      `the number in line ${line} seems to be split at its decimal comma, into columns ${place + 1} and ${place + 2}; use the file as it was exported`,
    );
  }
}

/** A long table, with a row per lead and time, would be read as one lead with the others woven in. */
function refuseLeadsInRows(samples: Row[]): void {
  for (const place of samples[0]?.cells.keys() ?? []) {
    if (!samples.every(({ cells }) => isEcgName(cells[place] ?? ''))) continue;
    const names = [...new Set(samples.map(({ cells }) => cells[place]))];
    if (names.length === 1) continue;
    throw new InputError(
      `column ${place + 1} names a lead in each row (${names.slice(0, 3).join(', ')}); give each lead a column of its own`,
    );
  }
}
