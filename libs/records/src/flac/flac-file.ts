import { InputError } from '@wardbeat/protocol';
import { basename } from 'node:path';
import { peekBytes, readBytes } from '../file-bytes';
import { OutOfBits } from './bit-reader';
import { DamagedBlock, decodeBlock } from './decode-block';

const STREAM_INFO_END = 42;
const MAX_METADATA_BLOCKS = 1000;
const FIRST_READ_BYTES = 2 ** 15;
/** Twice the largest block that is stored without compression. */
const MAX_BLOCK_BYTES = 2 ** 22;

/** Streams the blocks of a FLAC file. */
export class FlacFile {
  readonly channelCount: number;
  /** In each channel. Null when the encoder could not go back to write it. */
  readonly statedSamples: number | null;
  private readonly sampleBits: number;
  private readonly firstBlockAt: number;

  constructor(private readonly path: string) {
    const start = readBytes(path, 0, STREAM_INFO_END);
    if (start.length < STREAM_INFO_END || start.toString('latin1', 0, 4) !== 'fLaC') {
      throw this.error('does not start as FLAC does');
    }
    this.channelCount = ((start[20] >> 1) & 7) + 1;
    this.sampleBits = ((start.readUInt16BE(20) >> 4) & 31) + 1;
    this.statedSamples = (start[21] & 15) * 2 ** 32 + start.readUInt32BE(22) || null;
    this.firstBlockAt = this.endOfMetadata();
  }

  /** Each has one array for each channel. A file that is cut short ends with its last whole block. */
  *blocks(): Generator<Int32Array[], void> {
    for (let at = this.firstBlockAt, readLength = FIRST_READ_BYTES; ;) {
      const bytes = peekBytes(this.path, at, readLength);
      try {
        const { channels, size } = decodeBlock(bytes, this.sampleBits);
        if (channels.length !== this.channelCount) throw new DamagedBlock();
        at += size;
        yield channels;
      } catch (error) {
        if (!(error instanceof OutOfBits || error instanceof DamagedBlock)) throw error;
        if (error instanceof OutOfBits && bytes.length < readLength) return;
        if (error instanceof DamagedBlock || (readLength *= 2) > MAX_BLOCK_BYTES) {
          throw this.error(`is damaged in the FLAC block at byte ${at}`);
        }
      }
    }
  }

  private endOfMetadata(): number {
    for (let at = 4, count = 0; count < MAX_METADATA_BLOCKS; count++) {
      const header = peekBytes(this.path, at, 4);
      if (header.length < 4) break;
      at += 4 + header.readUIntBE(1, 3);
      if (header[0] & 0x80) return at;
    }
    throw this.error('is damaged in its FLAC header');
  }

  private error(cause: string): InputError {
    return new InputError(`${basename(this.path)} ${cause}`);
  }
}
