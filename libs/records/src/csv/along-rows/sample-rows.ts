import { isEcgName } from '../../signal-names';
import { MAX_LINE_LENGTH, readLines } from '../../text-file';
import { decimalMarkOf, isMissing, isNumber, parseNumber } from '../cells';
import { parseObject } from '../opensignals';
import { arePackets, runsAlongRows, standsApart } from './evidence';
import { isList, MAX_CELLS_WITH_LISTS, placesOfLists, separatorOf, splitFields, splitList } from './fields';

/** A line that holds many samples of a signal, and some cells beside them. */
export interface SampleRow {
  line: number;
  characters: number;
  sides: { heading: string; cell: string }[];
  /** `cells` splits the list, which a row that is only counted never needs. */
  lists: { heading: string; cells(): string[] }[];
}

export interface SampleRows {
  /** The lines before the first of them. */
  above: string[];
  first: SampleRow[];
  /** Streams them all, from the first on. */
  all(): Iterable<SampleRow>;
}

interface Line {
  line: number;
  text: string;
}

type Cutter = (text: string) => Pick<SampleRow, 'sides' | 'lists'>;

const LINES_TO_JUDGE = 400;
const LONG_LINES_TO_JUDGE = 32;
const CHARACTERS_TO_JUDGE = 2 ** 18;
const VALUES_TO_JUDGE = 2 ** 12;
const MIN_BARE_CELLS = 4;
const MAX_SIDE_CELLS = 8;
/** More values than this in one cell are not the leads of one moment, nor are this many bare ones. */
const MAX_LEADS_IN_CELL = 16;
const MAX_LEADS_IN_ROW = 99;
const FEW_ROWS = 20;
const REMARK = /^\s*(#|%|\/\/)/;

/** Undefined for a file that has one sample of each signal in a row. */
export function findSampleRows(path: string): SampleRows | undefined {
  const start = firstLines(path);
  const lines = start.filter(({ text }) => !REMARK.test(text));
  const probe = lines.slice(lines.length >> 1).reduce((a, b) => (b.text.length > a.length ? b.text : a), '');
  const layout = /^\s*\{\s*"/.test(probe) ? objectLayout(lines) : cellLayout(lines, probe);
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

/** Of a long list, its start and its end. */
export function valuesOf(cells: string[]): number[] {
  const judged =
    cells.length > VALUES_TO_JUDGE ? [...cells.slice(0, VALUES_TO_JUDGE), ...cells.slice(-9)] : cells;
  const decimal = decimalMarkOf(judged.slice(0, 100));
  return judged.map((cell) => parseNumber(cell, decimal));
}

function holdsSamples(rows: SampleRow[], isSure: boolean): boolean {
  const values = rows.map(({ lists }) => valuesOf(lists[0].cells()));
  const length = Math.max(...values.map((row) => row.length));
  if (isSure && length > MAX_LEADS_IN_CELL) return true;
  if (length > MAX_LEADS_IN_ROW) return rows.length < FEW_ROWS || length > 1000 || runsAlongRows(values);
  // The packets of several leads may take turns.
  const leadOf = ({ sides }: SampleRow): string | undefined =>
    sides.find(({ cell }) => isEcgName(cell))?.cell;
  const ofOneLead = values.filter((_, index) => leadOf(rows[index]) === leadOf(rows[0]));
  return ofOneLead.length >= FEW_ROWS && arePackets(ofOneLead);
}

interface Layout {
  firstLine: number;
  cut: Cutter;
  /** The file itself marks the samples as a list. */
  isSure: boolean;
}

/** A JSON object in each line, as a log of MQTT messages has. */
function objectLayout(lines: Line[]): Layout {
  const cut: Cutter = (text) => {
    const entries = Object.entries(parseObject(text)).flatMap(([key, value]) =>
      value && typeof value === 'object' && !Array.isArray(value) ? Object.entries(value) : [[key, value]],
    ) as [string, unknown][];
    const cellOf = (value: unknown): string => (typeof value === 'object' ? '' : String(value as string));
    const isSamples = (value: unknown): value is unknown[] =>
      Array.isArray(value) && (value[0] === null || isNumber(cellOf(value[0])));
    const lengths = entries.map(([, value]) => (isSamples(value) ? value.length : 0));
    return {
      sides: entries.flatMap(([heading, value]) =>
        Array.isArray(value) ? [] : { heading, cell: cellOf(value) },
      ),
      lists: placesOfLists(lengths).map((place) => ({
        heading: entries[place][0],
        cells: () => (entries[place][1] as unknown[]).map(cellOf),
      })),
    };
  };
  return { firstLine: lines.find(({ text }) => cut(text).lists.length > 0)?.line ?? 0, cut, isSure: true };
}

function cellLayout(lines: Line[], probe: string): Layout | undefined {
  const separator = separatorOf(probe);
  const fields = splitFields(probe, separator);
  const mayHaveLists = fields.length <= MAX_CELLS_WITH_LISTS;
  const places = mayHaveLists ? placesOfLists(fields.map((field) => (isList(field) ? field.length : 0))) : [];
  if (places.length === 0) return fields.length < MIN_BARE_CELLS ? undefined : bareLayout(lines, separator);

  const first = lines.findIndex(({ text }) => isList(splitFields(text, separator)[places[0]] ?? ''));
  const above = first > 0 ? splitFields(lines[first - 1].text, separator) : [];
  const headings = above.length === fields.length ? above : [];
  const cut: Cutter = (text) => {
    const cells = splitFields(text, separator).map((cell, place) => ({
      heading: headings[place] ?? '',
      cell,
    }));
    // A logger that starts again writes its headings again.
    const isHeadings = cells[places[0]]?.cell === headings[places[0]];
    return {
      sides: cells.filter((_, place) => !places.includes(place)),
      lists: cells
        .filter((_, place) => places.includes(place) && !isHeadings)
        .map(({ heading, cell }) => ({ heading, cells: () => splitList(cell) })),
    };
  };
  return { firstLine: lines[first].line, cut, isSure: true };
}

/** Samples in cells of their own, perhaps after a name, a time or a counter, and before a label. */
function bareLayout(lines: Line[], separator: string): Layout | undefined {
  const split = (text: string): string[] => {
    const cells = splitFields(text, separator);
    return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
  };
  const isSample = (cell: string): boolean => isNumber(cell) || isMissing(cell);
  const isMostlySamples = (cells: string[]): boolean => {
    const judged = cells.slice(0, MAX_LEADS_IN_ROW);
    return judged.filter(isSample).length > judged.length / 2;
  };
  const isData = (cells: string[]): boolean => cells.length >= MIN_BARE_CELLS && isMostlySamples(cells);
  const all = lines.map(({ text }) => split(text));
  const first = all.findIndex((cells) => isData(cells) && !countsUp(cells));
  if (first < 0) return undefined;
  const rows = all.slice(first).filter(isData);
  const headings = all[first - 1]?.length >= rows[0].length ? all[first - 1] : [];
  if (headings.slice(0, MAX_LEADS_IN_ROW).filter((name) => isEcgName(name) && !/\d/.test(name)).length > 1) {
    return undefined;
  }

  const stemOf = (heading = ''): string => heading.replace(/[\d.,]+/g, '#');
  const stem = stemOf(headings[rows[0].length >> 1]);
  const edge = Math.min(MAX_SIDE_CELLS, Math.floor(rows[0].length / 3));
  const countSides = (ends: string[][], names: string[]): number => {
    const values = ends.map(valuesOf);
    const isSide = (place: number): boolean =>
      ends.filter((cells) => !isSample(cells[place] ?? '')).length > ends.length / 2 ||
      (stem.includes('#') ? stemOf(names[place]) !== stem : standsApart(values, place, edge));
    return [...Array(edge).keys()].findLastIndex(isSide) + 1;
  };
  const before = countSides(rows, headings);
  const after = countSides(
    rows.map((cells) => cells.toReversed()),
    headings.toReversed(),
  );

  // A short stem, as in `s0`, names nothing, and `s` would be taken for seconds.
  const heading = /#/.test(stem) && /\p{L}{3}/u.test(stem) ? stem.replace(/[\W_]*#\W*/g, ' ').trim() : '';
  const cut: Cutter = (text) => {
    const cells = split(text);
    const samples = cells.slice(before, cells.length - after);
    const sideAt = (place: number): SampleRow['sides'][0] => ({
      heading: headings.at(place) ?? '',
      cell: cells.at(place) ?? '',
    });
    return {
      sides: [...Array(before + after).keys()].map((side) =>
        sideAt(side < before ? side : before - side - 1),
      ),
      lists: isMostlySamples(samples) ? [{ heading, cells: () => samples }] : [],
    };
  };
  return { firstLine: lines[first].line, cut, isSure: false };
}

/** pandas heads unnamed columns with 0, 1, 2. */
function countsUp(cells: string[]): boolean {
  const numbers = cells.slice(0, MAX_LEADS_IN_ROW).filter(isNumber).map(Number);
  return numbers[0] <= 1 && numbers.every((number, index) => number === numbers[0] + index);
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
