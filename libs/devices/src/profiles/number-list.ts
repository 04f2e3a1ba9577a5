import { checkSize, FrameError } from '@wardbeat/protocol';

const SEPARATOR = / ?[,;] ?| /;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const MISSING = /^(nan|null|)$/i;
/** What the usual AD8232 sketches print in place of a sample while an electrode is loose. */
const LEAD_OFF = '!';

const utf8 = new TextDecoder();

/**
 * Reads numbers between commas, semicolons or white space, with or without brackets and quotes. A missing
 * value is null. A lone "!" stands for one missing sample of each of the `columns`.
 */
export function readNumberList(
  payload: Uint8Array,
  columns: number,
): { values: (number | null)[]; leadOff: boolean } {
  checkSize(payload);
  const text = utf8
    .decode(payload)
    .replace(/[\s[\]"]+/g, ' ')
    .replace(/^ |[,;]? ?$/g, '');
  if (text === LEAD_OFF) return { values: Array<null>(columns).fill(null), leadOff: true };
  return { values: text === '' ? [] : text.split(SEPARATOR).map(readValue), leadOff: false };
}

/** A string in a list of samples. */
export function readQuotedSample(text: string, index: number): number | null {
  return text === LEAD_OFF ? null : readValue(text.trim().replace(/^([-+]?\d+),(?=\d+$)/, '$1.'), index);
}

function readValue(word: string, index: number): number | null {
  if (NUMBER.test(word)) return Number(word);
  if (MISSING.test(word)) return null;
  throw new FrameError('malformed', `value ${index + 1} is not a number`);
}
