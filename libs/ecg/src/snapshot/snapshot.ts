/*
 * The bytes are `WBPS`, a version byte, and a CRC-32 of the rest: the stream time at which it was taken, the
 * number of parts, and each part's name, length and content. Numbers are little-endian doubles.
 */
import { crc32 } from 'node:zlib';
import { InputError } from '@wardbeat/protocol';
import { bytesOf, MemoReader, MemoWriter } from './memo';

/** What the analysis has learned of a patient: beat shapes, usual intervals and burdens. */
export interface PatientSnapshot {
  /** The stream time at which it was taken. To give one back, state that moment in the new stream's time. */
  readonly t: number;
  readonly bytes: Uint8Array;
}

export const SNAPSHOT_VERSION = 1;

const MAGIC = 'WBPS';
const CHECKSUM_AT = MAGIC.length + 1;
const BODY_AT = CHECKSUM_AT + 4;

export interface SnapshotContent {
  readonly parts: ReadonlyMap<string, Buffer>;
  /** From the time of the stream that it was taken in to that of the new one. */
  readonly shiftS: number;
}

const body = new MemoWriter();

export function packSnapshot(t: number, parts: ReadonlyMap<string, Uint8Array>): PatientSnapshot {
  body.number(t);
  body.number(parts.size);
  for (const [name, content] of parts) {
    body.text(name);
    body.number(content.length);
    body.array(content);
  }
  const written = body.take();
  const bytes = new Uint8Array(BODY_AT + written.length);
  const header = bytesOf(bytes);
  header.writeUInt8(SNAPSHOT_VERSION, header.write(MAGIC));
  header.writeUInt32LE(crc32(written), CHECKSUM_AT);
  bytes.set(written, BODY_AT);
  return { t, bytes };
}

/** Refuses what is no snapshot, a damaged one, and one from a later release. */
export function unpackSnapshot({ t, bytes }: PatientSnapshot): SnapshotContent {
  if (!Number.isFinite(t))
    throw new InputError(`The time of the patient snapshot is ${t}, not a number of seconds`);
  // A copy, as the caller may use its bytes again before the first samples come.
  const all = bytes instanceof Uint8Array ? Buffer.from(bytes) : Buffer.alloc(0);
  if (all.length < BODY_AT || all.toString('latin1', 0, MAGIC.length) !== MAGIC) {
    throw new InputError('These are not the bytes of a patient snapshot');
  }
  const version = all[MAGIC.length];
  if (version > SNAPSHOT_VERSION) {
    throw new InputError(
      `The patient snapshot has version ${version}, and this release reads up to version ${SNAPSHOT_VERSION}: upgrade Wardbeat`,
    );
  }
  const written = all.subarray(BODY_AT);
  if (crc32(written) !== all.readUInt32LE(CHECKSUM_AT)) {
    throw new InputError('The patient snapshot is damaged: its checksum is wrong');
  }
  const reader = new MemoReader(written);
  const shiftS = t - reader.number();
  const parts = new Map<string, Buffer>();
  for (let left = reader.number(); left > 0; left--) parts.set(reader.text(), reader.next(reader.number()));
  return { parts, shiftS };
}
