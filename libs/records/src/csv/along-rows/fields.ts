import { isMissing, isNumber, isValue } from '../cells';
import { hasOpenQuote, unquote } from '../rows';

/* Lines whose cells may be lists of samples, such as `"[1,2,3]"`. */

const SEPARATORS = ['\t', ';', '|', ',', ' '];
const CLOSING: Partial<Record<string, string>> = { '"': '"', '[': ']' };
const TEXT_TO_JUDGE = 2 ** 12;
const VALUES_TO_JUDGE = 2 ** 12;
export const MAX_CELLS_WITH_LISTS = 64;
export const PIECE_LENGTH = 2 ** 16;
const MIN_LIST_LENGTH = 3;
/** `1,700,000,000,000` is one number. */
const MAX_THOUSANDS_GROUPS = 5;
const MAX_SAMPLE_LENGTH = 64;

/** Quotes and square brackets keep a cell together. */
export function splitFields(line: string, separator: string, limit?: number): string[] {
  const text = separator === ' ' ? line.trim().replace(/ +/g, ' ') : line;
  if (!/["[]/.test(text)) return text.split(separator, limit).map(unquote);
  const fields: string[] = [];
  const unclosed = new Set<string>();
  let start = 0;
  for (let i = 0; i <= text.length && fields.length !== limit; i++) {
    const closing = CLOSING[text[i]];
    if (closing && !unclosed.has(closing)) {
      const end = text.indexOf(closing, i + 1);
      if (end < 0) unclosed.add(closing);
      else i = end;
    } else if (i === text.length || text[i] === separator) {
      fields.push(unquote(text.slice(start, i)));
      start = i + 1;
    }
  }
  return fields;
}

/** The one that lays bare the most numbers, in cells of their own or in lists. */
export function separatorOf(line: string): string {
  const isEnclosed = /^("[^"]*"|\[[^[]*\])$/.test(line.trim());
  const cuts = SEPARATORS.map((separator) => {
    const fields = splitFields(line, separator, VALUES_TO_JUDGE);
    const mayHaveLists = fields.length > 1 ? fields.length <= MAX_CELLS_WITH_LISTS : isEnclosed;
    const cells = fields.flatMap((field) =>
      mayHaveLists && isList(field)
        ? splitList(field.slice(0, 16 * VALUES_TO_JUDGE)).slice(0, VALUES_TO_JUDGE - MAX_CELLS_WITH_LISTS)
        : field,
    );
    return { separator, numbers: cells.filter(isNumber).length };
  });
  return cuts.sort((a, b) => b.numbers - a.numbers)[0].separator;
}

/** The places of the lists of samples. One that is far shorter than the rest holds beats or intervals. */
export function placesOfLists(lengths: number[]): number[] {
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  return [...lengths.keys()].filter((place) => lengths[place] > longest / 8);
}

export function isList(field: string): boolean {
  if (isValue(field.slice(0, MAX_SAMPLE_LENGTH)) && field.split(/[, ]/, 9).length <= MAX_THOUSANDS_GROUPS)
    return false;
  const cells = splitList(field.slice(0, TEXT_TO_JUDGE));
  const samples = cells.filter((cell) => isNumber(cell) || isMissing(cell));
  return cells.length >= MIN_LIST_LENGTH && samples.length >= 0.9 * cells.length;
}

export function splitList(field: string): string[] {
  return [...cellsOfList(field)];
}

export function* cellsOfList(field: string): Iterable<string> {
  const text = field
    .replace(/[[\]{}()"']/g, '')
    .trim()
    .replace(/[,;|]$/, '');
  if (text === '') return;
  const separator = /[;|\t]/.exec(text)?.[0] ?? (/\d +[-+\d]/.test(text) ? ' ' : ',');
  for (const piece of piecesOf(text, separator)) {
    for (const cell of splitFields(piece, separator)) yield cell.slice(0, MAX_SAMPLE_LENGTH);
  }
}

/** A long line in pieces that end where a cell does, as millions of cells at once would fill the memory. */
export function piecesOf(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let end = text.indexOf(separator, PIECE_LENGTH); end >= 0 && end < text.length - PIECE_LENGTH;) {
    // A quoted cell may hold the separator once, as its decimal mark.
    if (hasOpenQuote(text.slice(start, end))) end = text.indexOf(separator, end + 1);
    if (end < 0) break;
    pieces.push(text.slice(start, end));
    start = end + 1;
    end = text.indexOf(separator, start + PIECE_LENGTH);
  }
  return [...pieces, text.slice(start)];
}
