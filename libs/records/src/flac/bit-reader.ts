/** Thrown where the bytes end before the value does. */
export class OutOfBits extends Error {}

/** Reads values that lie across bytes, the most significant bit first. */
export class BitReader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Moves on to a byte's start, and tells which. */
  align(): number {
    this.position = (this.position + 7) & ~7;
    return this.position >> 3;
  }

  /** Up to 32 bits. */
  unsigned(bits: number): number {
    if (this.position + bits > 8 * this.bytes.length) throw new OutOfBits();
    let value = 0;
    for (let left = bits; left > 0;) {
      const inByte = 8 - (this.position & 7);
      const taken = Math.min(left, inByte);
      value = (value << taken) | ((this.bytes[this.position >> 3] >> (inByte - taken)) & ((1 << taken) - 1));
      this.position += taken;
      left -= taken;
    }
    return value >>> 0;
  }

  signed(bits: number): number {
    return bits === 0 ? 0 : (this.unsigned(bits) << (32 - bits)) >> (32 - bits);
  }

  /** The zeros before the next one. */
  unary(): number {
    const start = this.position;
    for (; this.position >> 3 < this.bytes.length; this.position = (this.position | 7) + 1) {
      const rest = (this.bytes[this.position >> 3] << (this.position & 7)) & 0xff;
      if (rest === 0) continue;
      this.position += Math.clz32(rest) - 24 + 1;
      return this.position - start - 1;
    }
    throw new OutOfBits();
  }
}
