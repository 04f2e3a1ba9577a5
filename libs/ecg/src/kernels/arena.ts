import { type Address, floatsAt, kernels, memory } from './kernels';
import { FLOAT_BYTES, LANES } from './layout';

const CACHE_LINE_BYTES = 64;
const PAGE_BYTES = 65_536;
const GROWTH_PAGES = 64;

/** Blocks come in a few sizes, so one that is given back soon fits again. */
const freeBySize = new Map<number, Address[]>();
let untouchedFrom = roundedUp(kernels.FREE_MEMORY.value);

function roundedUp(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
}

function takeUntouched(bytes: number): Address {
  const end = untouchedFrom + roundedUp(bytes);
  // A kernel may read a little past the last block.
  const lacking = end + CACHE_LINE_BYTES - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.max(GROWTH_PAGES, Math.ceil(lacking / PAGE_BYTES)));
  const address = untouchedFrom;
  untouchedFrom = end;
  return address;
}

function giveBack(sizes: Map<Address, number>): void {
  for (const [address, bytes] of sizes) {
    const free = freeBySize.get(bytes) ?? [];
    free.push(address);
    freeBySize.set(bytes, free);
  }
  sizes.clear();
}

const abandoned = new FinalizationRegistry(giveBack);

/** The blocks of kernel memory that one stream or model holds, until it releases them or is collected. */
export class Arena {
  private readonly sizes = new Map<Address, number>();
  private readonly spare: Address[] = [];

  constructor() {
    abandoned.register(this, this.sizes);
  }

  /** The block is all zeros. */
  allocate(bytes: number): Address {
    const fitting = this.spare.findIndex((address) => this.sizes.get(address) === bytes);
    const used = fitting >= 0 ? this.spare.splice(fitting, 1)[0] : freeBySize.get(bytes)?.pop();
    if (used !== undefined) kernels.clear(used, bytes);
    const address = used ?? takeUntouched(bytes);
    this.sizes.set(address, bytes);
    return address;
  }

  /** The block stays with this arena, so a late reader can never come upon another patient's signal. */
  recycle(address: Address): void {
    this.spare.push(address);
  }

  release(): void {
    this.spare.length = 0;
    giveBack(this.sizes);
  }
}

/** The most that was ever in use at one time, as blocks are used again but never returned to the system. */
export function kernelMemoryBytes(): number {
  return untouchedFrom;
}

/** For tables and scratch space that last as long as the thread. All patients share them, and so does the cache. */
export function permanent(bytes: number): Address {
  return takeUntouched(bytes);
}

/** Floats that both kernels and TypeScript work on. */
export class Floats {
  readonly at: Address;
  readonly values: Float32Array;

  /** They are permanent. */
  constructor(count: number) {
    this.at = permanent((count + LANES) * FLOAT_BYTES);
    this.values = floatsAt(this.at, count);
  }

  static of(values: ArrayLike<number>): Floats {
    const floats = new Floats(values.length);
    floats.values.set(values);
    return floats;
  }
}

/** The same in 64 bits. */
export class Doubles {
  readonly at: Address;
  readonly values: Float64Array;

  constructor(count: number) {
    this.at = permanent((count + LANES) * Float64Array.BYTES_PER_ELEMENT);
    this.values = new Float64Array(memory.buffer, this.at, count);
  }
}
