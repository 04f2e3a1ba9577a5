import { isEcgName } from '../../signal-names';
import { decimalMarkOf, isMissing, isNumber, parseNumber } from '../cells';
import { parseObject } from '../opensignals';
import { standsApart } from './evidence';
import {
  cellsOfList,
  isList,
  PIECE_LENGTH,
  piecesOf,
  MAX_CELLS_WITH_LISTS,
  placesOfLists,
  separatorOf,
  splitFields,
  splitList,
} from './fields';

/* Where in a line the samples are, and what stands beside them. */

export interface Line {
  line: number;
  text: string;
}

export interface Cut {
  sides: { heading: string; cell: string }[];
  /** Splitting a long list is costly, and `glimpse` gives enough of it to judge it by. */
  lists: { heading: string; cells(): Iterable<string>; glimpse(): string[] }[];
}

type Cutter = (text: string) => Cut;

/** More bare values than this in a row are not the leads of one moment. */
export const MAX_LEADS_IN_ROW = 99;
const VALUES_TO_JUDGE = 2 ** 12;
const MIN_BARE_CELLS = 4;
const MAX_SIDE_CELLS = 8;

/** `lines` are the first of the file. Titles come first, so the longest of the later ones has samples. */
export function layoutOf(lines: Line[]): Layout | undefined {
  const probe = lines.slice(lines.length >> 1).reduce((a, b) => (b.text.length > a.length ? b.text : a), '');
  return /^\s*\{\s*"/.test(probe) ? objectLayout(lines) : cellLayout(lines, probe);
}

export function valuesOf(cells: string[]): number[] {
  const decimal = decimalMarkOf(cells.slice(0, 100));
  return cells.slice(0, VALUES_TO_JUDGE).map((cell) => parseNumber(cell, decimal));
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
      lists: placesOfLists(lengths).map((place) => {
        const [heading, values] = entries[place] as [string, unknown[]];
        return {
          heading,
          cells: () => values.map(cellOf),
          glimpse: () => values.slice(0, VALUES_TO_JUDGE).map(cellOf),
        };
      }),
    };
  };
  return { firstLine: lines.find(({ text }) => cut(text).lists.length > 0)?.line ?? 0, cut, isSure: true };
}

function cellLayout(lines: Line[], probe: string): Layout | undefined {
  const separator = separatorOf(probe);
  const fields = splitFields(probe, separator, MAX_CELLS_WITH_LISTS + 1);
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
        .map(({ heading, cell }) => ({
          heading,
          cells: () => cellsOfList(cell),
          glimpse: () => splitList(cell.slice(0, PIECE_LENGTH)),
        })),
    };
  };
  return { firstLine: lines[first].line, cut, isSure: true };
}

/** Samples in cells of their own, perhaps after a name, a time or a counter, and before a label. */
function bareLayout(lines: Line[], separator: string): Layout | undefined {
  const split = (text: string): string[] => {
    const cells = splitFields(text, separator);
    cells.length = cells.findLastIndex((cell) => cell !== '') + 1;
    return cells;
  };
  const isSample = (cell: string): boolean => isNumber(cell) || isMissing(cell);
  const isMostlySamples = (cells: string[]): boolean => {
    const judged = cells.slice(0, MAX_LEADS_IN_ROW);
    return judged.filter(isSample).length > judged.length / 2;
  };
  const isData = (cells: string[]): boolean => cells.length >= MIN_BARE_CELLS && isMostlySamples(cells);
  const all = lines.map(({ text }) => split(abridged(text, separator)));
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
  function* samplesIn(text: string): Iterable<string> {
    const pieces = piecesOf(text, separator);
    for (const [index, piece] of pieces.entries()) {
      const isLast = index === pieces.length - 1;
      const cells = isLast ? split(piece) : splitFields(piece, separator);
      yield* cells.slice(index === 0 ? before : 0, cells.length - (isLast ? after : 0));
    }
  }
  const cut: Cutter = (text) => {
    const cells = split(abridged(text, separator));
    const samples = cells.slice(before, cells.length - after);
    const sideAt = (place: number): Cut['sides'][0] => ({
      heading: headings.at(place) ?? '',
      cell: cells.at(place) ?? '',
    });
    return {
      sides: [...Array(before + after).keys()].map((side) =>
        sideAt(side < before ? side : before - side - 1),
      ),
      lists: isMostlySamples(samples)
        ? [{ heading, cells: () => samplesIn(text), glimpse: () => samples }]
        : [],
    };
  };
  return { firstLine: lines[first].line, cut, isSure: false };
}

/** pandas heads unnamed columns with 0, 1, 2. */
function countsUp(cells: string[]): boolean {
  const numbers = cells.slice(0, MAX_LEADS_IN_ROW).filter(isNumber).map(Number);
  return numbers[0] <= 1 && numbers.every((number, index) => number === numbers[0] + index);
}

/** A long line without its middle. */
function abridged(text: string, separator: string): string {
  const pieces = piecesOf(text, separator);
  return pieces.length <= 2 ? text : pieces[0] + separator + pieces[pieces.length - 1];
}
