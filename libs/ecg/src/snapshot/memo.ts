import { InputError } from '@wardbeat/protocol';

/**
 * Writes a value down and gives it back, or gives the value that was written in its place. So one method both
 * saves and restores, and the two cannot drift apart:
 *
 *     this.usualRrS = memo.number(this.usualRrS);
 */
export interface Memo {
  number(value: number): number;
  flag(value: boolean): boolean;
  text(value: string): string;
  /** A stream time. It comes back in the time of the new stream. */
  time(valueS: number): number;
  /** Restored in place. */
  array(values: Float32Array | Float64Array | Int32Array): void;
}

/** A part of the analysis that knows something of the patient. The order of its calls is the stored format. */
export interface Remembering {
  remember(memo: Memo): void;
}

/** For a list with holes: calls `remember` with each index that holds something, or did when it was saved. */
export function forEachKept(memo: Memo, list: readonly unknown[], remember: (index: number) => void): void {
  const length = memo.number(list.length);
  for (let index = 0; index < length; index++) if (memo.flag(list[index] !== undefined)) remember(index);
}

const NUMBER_BYTES = Float64Array.BYTES_PER_ELEMENT;

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

export class MemoWriter implements Memo {
  private buffer = Buffer.allocUnsafeSlow(16_384);
  private length = 0;

  /** What was written since the last call. It lasts until the next write. */
  take(): Buffer {
    const written = this.buffer.subarray(0, this.length);
    this.length = 0;
    return written;
  }

  number(value: number): number {
    const at = this.reserve(NUMBER_BYTES);
    this.buffer.writeDoubleLE(value, at);
    return value;
  }

  flag(value: boolean): boolean {
    this.number(Number(value));
    return value;
  }

  text(value: string): string {
    const bytes = Buffer.from(value);
    this.number(bytes.length);
    this.array(bytes);
    return value;
  }

  time(valueS: number): number {
    return this.number(valueS);
  }

  array(values: ArrayBufferView): void {
    const at = this.reserve(values.byteLength);
    this.buffer.set(bytesOf(values), at);
  }

  private reserve(bytes: number): number {
    const at = this.length;
    this.length += bytes;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    return at;
  }
}

export class MemoReader implements Memo {
  private at = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly shiftS = 0,
  ) {}

  number(): number {
    return this.next(NUMBER_BYTES).readDoubleLE();
  }

  flag(): boolean {
    return this.number() === 1;
  }

  text(): string {
    return this.next(this.number()).toString();
  }

  time(): number {
    return this.number() + this.shiftS;
  }

  array(values: ArrayBufferView): void {
    bytesOf(values).set(this.next(values.byteLength));
  }

  next(count: number): Buffer {
    if (!(this.at + count <= this.bytes.length)) throw new InputError('The patient snapshot is cut short');
    return this.bytes.subarray(this.at, (this.at += count));
  }
}
