/*
 * Rice coding of 32-bit integers (Rice 1979), as FLAC uses it: the low bits of a value are written as they
 * are, and the rest in unary. A first byte gives the number of low bits.
 */

const ALL_ZERO = 0xff;
/** A longer unary part is replaced by the whole value, so an outlier costs at most 7 bytes. */
const ESCAPE = 20;
const HALF_WORD_BITS = 16;
const MAX_LOW_BITS = 24;
const MAX_WRITTEN_BITS = 24;

export const MAX_RICE_BYTES_PER_VALUE = 7;
/** The writer needs room for this many bytes after the last. */
export const RICE_SLACK_BYTES = 4;

/** Writes the first `count` values at `start`, and gives the offset after them. */
export function writeRice(values: Int32Array, count: number, bytes: Uint8Array, start: number): number {
  const lowBits = chooseLowBits(values, count);
  bytes[start] = lowBits;
  if (lowBits === ALL_ZERO) return start + 1;

  const writer = new BitWriter(bytes, start + 1);
  const marker = 1 << lowBits;
  for (let index = 0; index < count; index++) {
    const value = zigzag(values[index]);
    const high = value >>> lowBits;
    if (high < ESCAPE && high + lowBits < MAX_WRITTEN_BITS) {
      writer.write(marker | (value & (marker - 1)), high + 1 + lowBits);
    } else {
      writeLong(writer, value, lowBits);
    }
  }
  return writer.end;
}

function writeLong(writer: BitWriter, value: number, lowBits: number): void {
  const high = value >>> lowBits;
  writer.write(1, Math.min(high, ESCAPE) + 1);
  if (high < ESCAPE) return writer.write(value & ((1 << lowBits) - 1), lowBits);
  writer.write(value >>> HALF_WORD_BITS, HALF_WORD_BITS);
  writer.write(value & 0xffff, HALF_WORD_BITS);
}

/** Fills `values` from `start`, and gives the offset after them. */
export function readRice(bytes: Uint8Array, start: number, values: Int32Array): number {
  const lowBits = bytes[start];
  if (lowBits === ALL_ZERO) {
    values.fill(0);
    return start + 1;
  }
  const reader = new BitReader(bytes, start + 1);
  for (let index = 0; index < values.length; index++) {
    let high = 0;
    while (reader.read(1) === 0 && high < ESCAPE) high++;
    const value =
      high < ESCAPE
        ? (high << lowBits) | reader.read(lowBits)
        : (reader.read(HALF_WORD_BITS) << HALF_WORD_BITS) | reader.read(HALF_WORD_BITS);
    values[index] = (value >>> 1) ^ -(value & 1);
  }
  return reader.offset;
}

/** 0, -1, 1, -2 become 0, 1, 2, 3. The result is to be read as unsigned. */
function zigzag(value: number): number {
  return (value << 1) ^ (value >> 31);
}

/** By the mean length in bits, which a QRS complex disturbs less than it does the mean size. */
function chooseLowBits(values: Int32Array, count: number): number {
  let totalBits = 0;
  for (let index = 0; index < count; index++) totalBits += 32 - Math.clz32(zigzag(values[index]));
  return totalBits === 0 ? ALL_ZERO : Math.min(MAX_LOW_BITS, Math.round(totalBits / count));
}

/** Each write stores a whole word, which the next one overlaps: a loop over bytes would mispredict its end. */
class BitWriter {
  private readonly view: DataView;
  private pending = 0;
  private pendingBits = 0;

  constructor(
    bytes: Uint8Array,
    private offset: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get end(): number {
    return this.offset + Math.ceil(this.pendingBits / 8);
  }

  /** The value must fit in `bits`, of which there are 1 to 24. */
  write(value: number, bits: number): void {
    const total = this.pendingBits + bits;
    this.pending = (this.pending << bits) | value;
    this.view.setInt32(this.offset, this.pending << (32 - total));
    this.offset += total >> 3;
    this.pendingBits = total & 7;
  }
}

class BitReader {
  private pending = 0;
  private pendingBits = 0;

  constructor(
    private readonly bytes: Uint8Array,
    public offset: number,
  ) {}

  read(bits: number): number {
    while (this.pendingBits < bits) {
      this.pending = (this.pending << 8) | this.bytes[this.offset++];
      this.pendingBits += 8;
    }
    this.pendingBits -= bits;
    return (this.pending >>> this.pendingBits) & ((1 << bits) - 1);
  }
}
