import { InputError } from '@wardbeat/protocol';
import type { Span, XmlFile } from './xml-file';

const MAX_WORD_LENGTH = 32;
const NUMBER = /^[+-]?\d{1,10}(\.\d*)?$/;

/** Cuts the text of a `<digits>` element into words, wherever its pieces happen to end. */
export class DigitSplitter {
  private rest = '';

  constructor(private readonly take: (words: string[]) => void) {}

  write(text: string): void {
    const words = (this.rest + text).split(/[\s,]+/);
    this.rest = words.pop() ?? '';
    if (this.rest.length > MAX_WORD_LENGTH) throw notANumber(this.rest);
    this.take(words[0] === '' ? words.slice(1) : words);
  }

  end(): void {
    this.write(' ');
  }
}

/** Reads the numbers of one `<digits>` element in order. The leads lie one after another, so each has its own. */
export class DigitReader {
  private readonly parsing: Generator<void>;
  private words: string[] = [];
  private next = 0;

  constructor(xml: XmlFile, digits: Span) {
    const splitter = new DigitSplitter((words) => (this.words = this.words.concat(words)));
    this.parsing = xml.parse(
      { text: (_, text) => splitter.write(text), close: () => splitter.end() },
      digits,
    );
  }

  read(): number {
    while (this.next === this.words.length) {
      [this.words, this.next] = [[], 0];
      if (this.parsing.next().done && this.words.length === 0) return NaN;
    }
    const word = this.words[this.next++];
    if (!NUMBER.test(word)) throw notANumber(word);
    return Number(word);
  }
}

function notANumber(word: string): InputError {
  return new InputError(`${JSON.stringify(word.slice(0, MAX_WORD_LENGTH))} among the digits is not a number`);
}
