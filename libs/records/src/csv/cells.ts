/* What a single cell of a table holds, in the spellings of spreadsheets, loggers and people. */

import { mvPerUnit, secondsPerUnit } from '../units';

export type DecimalMark = '.' | ',';

/** Anything larger could overflow a 32-bit sample. */
const MAX_SIZE = 1e30;

const MAX_NUMBER_LENGTH = 64;
const MAX_EXACT_DIGITS = 15;
const ZERO_CODE = '0'.charCodeAt(0);

/** What the usual AD8232 sketches print in place of a sample while an electrode is loose. */
export const LEAD_OFF = '!';

const MISSING = /^(|-+|[?!]|nan?|n\/a|null|none|[+-]?inf(inity)?|#.*)$/i;
const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const NUMBER_LIKE = /^[+-]?[.,]?\d+([.,]\d+)*\.?(e[+-]?\d+)?$/i;
const IN_THOUSANDS = {
  ',': /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  '.': /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};

const DATE = String.raw`\d{1,4}[-/.](?:\d{1,2}|[a-z]{3})[-/.]\d{1,4}`;
const TIME_OF_DAY = String.raw`(?:(\d+):)?(\d+):(\d\d(?:[.,]\d+)?)`;
const ZONE = String.raw`z|utc|gmt|[+-]\d\d(?::?\d\d)?`;
const CLOCK_TIME = new RegExp(
  String.raw`^\[?(?:(${DATE}),?[t ]+)?${TIME_OF_DAY} ?([ap]m)? ?(${ZONE})?(?: ${DATE})?\]?$`,
  'i',
);
const DATE_ALONE = /^\d{1,4}([-/]\w{1,3}[-/]|\.\d\d?\.)\d{1,4}$/;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

export function isClockTime(cell: string): boolean {
  return CLOCK_TIME.test(cell);
}

/** In any spelling. */
export function isNumber(cell: string): boolean {
  return cell.length <= MAX_NUMBER_LENGTH && NUMBER_LIKE.test(plainDigits(cell)) && !DATE_ALONE.test(cell);
}

/** A number, with or without a unit, or a clock time. */
export function isValue(cell: string): boolean {
  return isNumber(splitCellUnit(cell).number) || isClockTime(cell);
}

/** `12 uV` and `0.5s`. The unit is empty unless it is one of voltage or time. */
export function splitCellUnit(cell: string): { number: string; unit: string } {
  const [, number, written = ''] = /^(.*\d)\s?(\p{L}+)$/u.exec(cell) ?? [];
  const unit = written.normalize('NFKC');
  const isKnown = unit !== '' && (mvPerUnit(unit) ?? secondsPerUnit(unit)) !== undefined;
  return isKnown ? { number, unit } : { number: cell, unit: '' };
}

/** Also true of `(0.5)` and `12 bpm`, which are refused by line rather than passed over as text. */
export function resemblesValue(cell: string): boolean {
  return isClockTime(cell) || (/^[+(-]?[.,]?\d/.test(plainDigits(cell)) && !DATE_ALONE.test(cell));
}

/** Whether `1,234` and `1.234` are about one or about a thousand, judged from the rest of their column. */
export function decimalMarkOf(column: string[]): DecimalMark {
  const cells = column.map(plainDigits).filter((cell) => NUMBER_LIKE.test(cell));
  const groupsThousands = (mark: DecimalMark): boolean => {
    const marked = cells.filter((cell) => cell.includes(mark));
    if (marked.length === 0 || !marked.every((cell) => IN_THOUSANDS[mark].test(cell))) return false;
    return cells.some((cell) => /^[+-]?\d{3}(?!\d)(?![.,]\d{3}$)|[.,].*[.,]/.test(cell));
  };
  if (groupsThousands(',')) return '.';
  const withComma = cells.filter((cell) => cell.includes(',')).length;
  const withPoint = cells.filter((cell) => cell.includes('.')).length;
  return withComma > withPoint || groupsThousands('.') ? ',' : '.';
}

/** NaN for a cell that is missing or unreadable. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  const value = parseShortDecimal(cell, decimal.charCodeAt(0));
  if (!Number.isNaN(value) || cell.length > MAX_NUMBER_LENGTH) return value;
  const digits = PLAIN_NUMBER.test(cell) ? cell : plainDigits(cell);
  const plain = decimal === '.' ? digits : withMarksSwapped(digits);
  const ungrouped = IN_THOUSANDS[','].test(plain) ? plain.replaceAll(',', '') : plain;
  return PLAIN_NUMBER.test(ungrouped) ? inRangeOrNaN(Number(ungrouped)) : NaN;
}

/** Seconds, from 1970 for an ISO 8601 date. Any other date could be read two ways, so only its time counts. */
export function parseClockTime(cell: string): number {
  const match = CLOCK_TIME.exec(cell);
  if (!match) return NaN;
  const [, date = '', hours = '0', minutes, seconds, halfOfDay, zone = ''] = match;
  const dayS = /^\d{4}-\d\d-\d\d$/.test(date) ? Date.parse(date) / 1000 : 0;
  const hour = halfOfDay ? (Number(hours) % 12) + (/p/i.test(halfOfDay) ? 12 : 0) : Number(hours);
  return dayS + hour * 3600 + Number(minutes) * 60 + Number(seconds.replace(',', '.')) - zoneOffsetS(zone);
}

/** Nearly every cell is like `-0.125`, and this reads it several times faster than a pattern and `Number`. */
function parseShortDecimal(cell: string, markCode: number): number {
  if (cell.length > MAX_EXACT_DIGITS) return NaN;
  const isNegative = cell[0] === '-';
  let digits = 0;
  let digitCount = 0;
  let divisor = 0;
  for (let i = isNegative ? 1 : 0; i < cell.length; i++) {
    const code = cell.charCodeAt(i);
    if (code >= ZERO_CODE && code <= ZERO_CODE + 9) {
      digits = 10 * digits + (code - ZERO_CODE);
      digitCount++;
      divisor *= 10;
    } else if (code === markCode && divisor === 0) divisor = 1;
    else return NaN;
  }
  return digitCount === 0 ? NaN : (isNegative ? -digits : digits) / (divisor || 1);
}

function zoneOffsetS(zone: string): number {
  const [, sign, hours = '0', minutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60);
}

/** Undoes full-width and Arabic digits, and marks of direction. */
export function plainCharacters(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, '')
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) & 15))
    .replaceAll('٫', '.');
}

/** Also undoes the typographic minus, and spaces or apostrophes between thousands. */
export function plainDigits(cell: string): string {
  if (/^[!-&(-~]*$/.test(cell)) return cell;
  return plainCharacters(cell)
    .replace(/^[−–]/, '-')
    .replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '');
}

function withMarksSwapped(cell: string): string {
  return cell.includes('.')
    ? cell.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ','))
    : cell.replace(',', '.');
}

function inRangeOrNaN(value: number): number {
  return Math.abs(value) < MAX_SIZE ? value : NaN;
}
