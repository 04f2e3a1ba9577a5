/* Every message of signal is a line of JSON, and then the bytes that it describes. */
import { InputError } from '@wardbeat/protocol';
import type { Row } from '../../store/signal-source';

const VERSION = 1;
const NEWLINE = 10;

/** Rows of one series of one stay, in order. */
export interface Parcel {
  /** Where the stay was when they were stored. */
  readonly ward: string;
  readonly bed: string;
  /** Where its series begins in the stream. The first parcel leaves it out. */
  readonly firstSeq?: number;
  readonly rows: Row[];
}

type RowHead = [position: number, storedAt: number, bytes: number, isText: boolean];

export function seal(head: object, ...body: Uint8Array[]): Uint8Array {
  return Buffer.concat([Buffer.from(`${JSON.stringify({ version: VERSION, ...head })}\n`), ...body]);
}

export function unseal<Head>(message: Uint8Array): { head: Head; body: Buffer } {
  const bytes = Buffer.from(message.buffer, message.byteOffset, message.length);
  const end = bytes.indexOf(NEWLINE);
  const { version, ...head } = JSON.parse(bytes.toString('utf8', 0, end)) as { version: number };
  if (version > VERSION)
    throw new InputError(
      `The cluster's signal has version ${version}; this release reads version ${VERSION}.`,
    );
  return { head: head as Head, body: bytes.subarray(end + 1) };
}

export function packParcel({ rows, ...rest }: Parcel): Uint8Array {
  const bodies = rows.map(({ data }) => (typeof data === 'string' ? Buffer.from(data) : data));
  const heads = rows.map(({ position, storedAt, data }, index): RowHead => [
    position,
    storedAt,
    bodies[index].length,
    typeof data === 'string',
  ]);
  return seal({ ...rest, rows: heads }, ...bodies);
}

export function unpackParcel(message: Uint8Array): Parcel {
  const { head, body } = unseal<Omit<Parcel, 'rows'> & { rows: RowHead[] }>(message);
  let end = 0;
  const rows = head.rows.map(([position, storedAt, length, isText]): Row => {
    const bytes = body.subarray(end, (end += length));
    return { position, storedAt, data: isText ? bytes.toString() : bytes };
  });
  return { ...head, rows };
}
