import { InputError } from '@wardbeat/protocol';
import { type ErrorCode, parseDocument } from 'yaml';

const NEEDS_QUOTES = 'put the value in quotes';
const MISALIGNED = 'the indentation does not match the lines around it';

const CAUSES: Partial<Record<ErrorCode, string>> = {
  BAD_INDENT: `${MISALIGNED}, or a bracket before it is not closed`,
  TAB_AS_INDENT: 'it is indented with a tab; use spaces',
  DUPLICATE_KEY: 'this setting is given twice',
  MISSING_CHAR: 'a closing quote or bracket, a comma, or a space after ":" or "-" is missing',
  BLOCK_AS_IMPLICIT_KEY: `${MISALIGNED}, or a value has ": " in it and needs quotes`,
  MULTILINE_IMPLICIT_KEY: `a name has no ": " after it, or ${MISALIGNED}`,
  BLOCK_IN_FLOW: 'a list or map inside brackets needs brackets too',
  BAD_DQ_ESCAPE: 'a backslash stands in double quotes; use single quotes, as for a Windows path',
  BAD_SCALAR_START: `a value starts with a character that YAML keeps for itself; ${NEEDS_QUOTES}`,
  BAD_ALIAS: `a value starts with * or &; ${NEEDS_QUOTES}`,
  TAG_RESOLVE_FAILED: `a value starts with !; ${NEEDS_QUOTES}`,
  MULTIPLE_DOCS: 'a second document starts; remove the "---"',
};

/** The parser's own messages quote the line, which may hold a password. */
export function parseYaml(text: string, source: string): unknown {
  const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'));
  const [error] = document.errors;
  if (error) {
    const cause =
      CAUSES[error.code] ?? 'something is out of place; check its quotes, brackets and indentation';
    throw new InputError(`${source} is not valid YAML on line ${error.linePos?.[0].line}: ${cause}`);
  }
  try {
    return document.toJS();
  } catch {
    const line = text.split('\n').findIndex((each) => /(^|[:,[-])\s*\*/.test(each)) + 1;
    throw new InputError(`${source} is not valid YAML on line ${line}: ${CAUSES.BAD_ALIAS}`);
  }
}

/** Windows PowerShell writes UTF-16 for `>`, and older editors write the local code page. */
export function decodeYaml(bytes: Buffer, source: string): string {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe' || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (mark === 'feff' || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  const text = new TextDecoder().decode(bytes);
  // A comment may be misread, but not a password or a path.
  const line = text.split('\n').findIndex((each) => each.replace(/(^|\s)#.*/s, '').includes('\ufffd')) + 1;
  if (line === 0) return text;
  throw new InputError(`${source} has a character on line ${line} that is not UTF-8; save the file as UTF-8`);
}
