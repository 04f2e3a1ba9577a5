import { mvPerUnit, secondsPerUnit } from '../units';
import {
  decimalMarkOf,
  isClockTime,
  isMissing,
  isValue,
  parseClockTime,
  parseNumber,
  splitCellUnit,
} from './cells';
import type { Heading } from './headings';

export interface Column extends Heading {
  /** Its place in a row. */
  place: number;
  /** NaN for a cell that is missing or unreadable. */
  parse(cell: string): number;
  firstValues: number[];
  /** The first of its cells, where most of them are neither numbers nor missing. */
  unreadable?: string;
  /** It numbers packets, so its steps say nothing of the time. */
  countsPackets?: boolean;
}

/** `cells` are the column's first. */
export function columnOf(place: number, heading: Heading, cells: string[]): Column {
  const { unit = heading.unit, parse } = parserFor(cells);
  const firstValues = cells.map(parse);
  const unreadable = cells.filter((cell, row) => Number.isNaN(firstValues[row]) && !isMissing(cell));
  const isUnreadable = unreadable.length > firstValues.filter(Number.isFinite).length;
  return {
    ...heading,
    place,
    unit,
    parse,
    firstValues,
    unreadable: isUnreadable ? unreadable[0] : undefined,
  };
}

function parserFor(cells: string[]): { unit?: string; parse: Column['parse'] } {
  const first = cells.find(isValue) ?? '';
  if (isClockTime(first)) return { unit: 's', parse: parseClockTime };
  const { unit } = splitCellUnit(first);
  if (unit === '') {
    const decimal = decimalMarkOf(cells);
    return { parse: (cell) => parseNumber(cell, decimal) };
  }

  // A meter may go from `980 uV` to `1.02 mV`.
  const decimal = decimalMarkOf(cells.map((cell) => splitCellUnit(cell).number));
  const sizeOf = mvPerUnit(unit) === undefined ? secondsPerUnit : mvPerUnit;
  const parse = (cell: string): number => {
    const { number, unit: own } = splitCellUnit(cell);
    const ratio = own === unit || own === '' ? 1 : (sizeOf(own) ?? NaN) / (sizeOf(unit) ?? NaN);
    return parseNumber(number, decimal) * ratio;
  };
  return { unit, parse };
}
