import { InputError } from '@wardbeat/protocol';
import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import sax from 'sax';
import { readBytes } from '../file-bytes';
import { utf16Of } from '../text-file';

/** The place of an element in its file, in code units: bytes, or pairs of them in UTF-16. */
export interface Span {
  from: number;
  to: number;
}

export interface XmlListener {
  /** `names` runs from the root to this element, without prefixes. */
  open?(names: readonly string[], attributes: Record<string, string>): void;
  text?(names: readonly string[], text: string): void;
  close?(names: readonly string[], span: Span): void;
}

const READ_UNITS = 2 ** 16;
const MAX_FILE_BYTES = 2 ** 31;
const MAX_DEPTH = 64;
const MAX_ATTRIBUTES = 64;

/**
 * Streams an XML file, or one element of it. One character is read for each code unit, so that the parser's
 * positions are places in the file. No entity is expanded but XML's own five, and nothing is fetched.
 */
export class XmlFile {
  private readonly utf16: ReturnType<typeof utf16Of>;
  private readonly whole: Span;

  constructor(private readonly path: string) {
    const { size } = statSync(path);
    if (size > MAX_FILE_BYTES) throw new InputError('the XML file is larger than 2 GB');
    const start = readBytes(path, 0, 4);
    this.utf16 = utf16Of(start);
    const markLength = start.toString('hex').startsWith('efbbbf') ? 3 : 0;
    this.whole = { from: markLength, to: this.utf16 ? Math.floor(size / 2) : size };
  }

  /** Pauses after each piece that it has given to the listener. */
  *parse(listener: XmlListener, { from, to }: Span = this.whole): Generator<void> {
    const parser = this.parserFor(listener, from);
    for (let at = from; at < to; at += READ_UNITS) {
      parser.write(this.read(at, Math.min(READ_UNITS, to - at)));
      yield;
    }
    parser.close();
  }

  private read(at: number, length: number): string {
    if (!this.utf16) return readBytes(this.path, at, length).toString('latin1');
    const bytes = readBytes(this.path, 2 * at, 2 * length);
    return (this.utf16 === 'utf-16be' ? bytes.swap16() : bytes).toString('utf16le');
  }

  private parserFor(listener: XmlListener, offset: number): sax.SAXParser {
    const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
    const names: string[] = [];
    const starts: number[] = [];
    let attributes: [string, string][] = [];
    const refuse = (cause: string): never => {
      throw new InputError(`line ${parser.line + 1} of the XML ${cause}`);
    };
    parser.onerror = ({ message }) => refuse(`is damaged: ${message.split('\n')[0].slice(0, 80)}`);
    parser.ondoctype = (doctype) => {
      if (doctype.includes('<!ENTITY')) refuse('declares entities, which aECG has no use for');
    };
    parser.onattribute = ({ name, value }) => {
      if (attributes.push([name, this.decoded(value)]) > MAX_ATTRIBUTES) {
        refuse(`has over ${MAX_ATTRIBUTES} attributes in one element`);
      }
    };
    parser.onopentag = ({ name }) => {
      if (names.push(name.slice(name.indexOf(':') + 1)) > MAX_DEPTH) refuse(`nests over ${MAX_DEPTH} deep`);
      starts.push(offset + parser.startTagPosition - 1);
      listener.open?.(names, Object.fromEntries(attributes));
      attributes = [];
    };
    parser.ontext = parser.oncdata = (text) => listener.text?.(names, text);
    parser.onclosetag = () => {
      listener.close?.(names, { from: starts.pop() ?? 0, to: offset + parser.position });
      names.pop();
    };
    return parser;
  }

  private decoded(value: string): string {
    if (this.utf16 || !/[\xc2-\xf4]/.test(value)) return value;
    const bytes = Buffer.from(value, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : value;
  }
}
