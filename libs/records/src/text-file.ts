import { InputError } from '@wardbeat/protocol';
import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { readBytes } from './file-bytes';

const READ_BYTES = 2 ** 16;
export const MAX_LINE_LENGTH = 2 ** 24;
const LINE_END = /\r\n|\r|\n/;
const NEWLINE = 0x0a;

export function readTextStart(path: string, maxBytes: number): string {
  const bytes = readBytes(path, 0, maxBytes);
  return decoderFor(bytes).decode(bytes);
}

/** Streams a text file's lines, whatever its encoding and line ends. */
export function* readLines(path: string): Generator<string> {
  let bytes = readBytes(path, 0, READ_BYTES);
  const decoder = decoderFor(bytes);
  let rest = '';
  let endedInReturn = false;
  for (let position = bytes.length; bytes.length > 0; position += bytes.length) {
    const text = decoder.decode(bytes, { stream: true });
    const lines = (endedInReturn ? text.replace(/^\n/, '') : text).split(LINE_END);
    lines[0] = rest + lines[0];
    endedInReturn = text.endsWith('\r');
    rest = lines.pop() ?? '';
    if (rest.length > MAX_LINE_LENGTH)
      throw new InputError('a line is over 16 MB long; put one sample in each row');
    yield* lines;
    bytes = readBytes(path, position, READ_BYTES);
  }
  if (rest !== '') yield rest;
}

/** By a byte-order mark, or by the zeros that ASCII characters leave. */
export function utf16Of(start: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const mark = start.toString('hex', 0, 2);
  if (mark === 'fffe' || (start[1] === 0 && start[3] === 0)) return 'utf-16le';
  return mark === 'feff' || (start[0] === 0 && start[2] === 0) ? 'utf-16be' : undefined;
}

/** Numbers read the same in every legacy code page, so taking one of them for another harms names only. */
function decoderFor(start: Buffer): TextDecoder {
  const wholeLines = start.subarray(0, start.lastIndexOf(NEWLINE) + 1);
  const isUtf8Text = start.toString('hex', 0, 2) === 'efbb' || isUtf8(wholeLines);
  return new TextDecoder(utf16Of(start) ?? (isUtf8Text ? 'utf-8' : 'windows-1252'));
}
