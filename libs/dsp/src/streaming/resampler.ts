/** The Lanczos kernel reaches about this many zero crossings each way. */
const LOBES = 3;

/** Taps come in groups of this many, which `groupSum` is written out for. */
const TAP_GROUP = 8;

/** The kernel is tabled at this many offsets between two input samples. */
const PHASES = 128;

/** Kernels are shared between resamplers whose width is equal to within this step. */
const STRETCH_STEP = 1 / 16;

/** Changes no index, but shows V8 that adding to one cannot overflow, which saves a check for each tap. */
const INDEX_MASK = 0x3fffffff;

const kernels = new Map<number, Float64Array>();

/**
 * Changes the rate of a signal that arrives in blocks, by any ratio, with a Lanczos kernel that widens
 * when the rate falls so as to stop aliasing. Output `k` is the signal at input position
 * `firstPosition + k * step`, with no delay: it comes out once the input has passed the kernel's reach.
 * Before the first sample and after the last, the signal holds its value.
 */
export class Resampler {
  /** The input samples on each side that an output depends on. */
  private readonly reach: number;
  private readonly kernel: Float64Array;
  private input = new Float64Array(0);
  private inputCount = 0;
  /** The input position of `input[0]`. */
  private inputStart: number;
  private outputCount = 0;

  /** `step` is the input rate over the output rate. */
  constructor(
    private readonly step: number,
    private readonly firstPosition = 0,
  ) {
    if (!(step > 0 && step < Infinity)) throw new RangeError(`Cannot resample by a step of ${step}`);
    this.kernel = resamplingTaps(step);
    this.reach = (this.kernel.length / (PHASES + 1)) >> 1;
    this.inputStart = Math.min(0, Math.floor(firstPosition)) - this.reach;
  }

  push(samples: Float32Array): void {
    if (samples.length === 0) return;
    if (this.input.length === 0) this.reserve(-this.inputStart).fill(samples[0]);
    this.reserve(samples.length).set(samples);
  }

  /** Ends the input, which makes the outputs up to its end available. */
  end(): void {
    const last = this.input[this.inputCount - 1];
    if (this.inputCount > 0) this.reserve(this.reach).fill(last);
  }

  /** How many outputs `read` can give now. */
  get available(): number {
    const end = this.inputStart + this.inputCount - this.reach;
    let count = Math.max(this.outputCount, Math.ceil((end - this.firstPosition) / this.step));
    // The division may round up where the product in `read` does not.
    if (count > this.outputCount && this.firstPosition + (count - 1) * this.step >= end) count--;
    return count - this.outputCount;
  }

  /** Writes the next `count` outputs, which must be available, into `output` from `offset`. */
  read(output: Float32Array, offset: number, count: number): void {
    const { input, kernel, step, firstPosition, outputCount } = this;
    const tapCount = 2 * this.reach;
    const origin = this.inputStart + this.reach - 1;
    for (let index = 0; index < count; index++) {
      const position = firstPosition + (outputCount + index) * step;
      const whole = Math.floor(position);
      const tap = (((position - whole) * PHASES + 0.5) | 0) * tapCount;
      const first = (whole - origin) | 0;
      // Steps below 2 need one group, and a loop around it would cost half as much again.
      let sum = groupSum(kernel, tap, input, first);
      for (let done = TAP_GROUP; done < tapCount; done += TAP_GROUP) {
        sum += groupSum(kernel, tap + done, input, first + done);
      }
      output[offset + index] = sum;
    }
    this.outputCount += count;
  }

  /** Drops the input that no output needs any more, and gives room for `count` new samples. */
  private reserve(count: number): Float64Array {
    if (this.inputCount + count > this.input.length) {
      const needed = Math.floor(this.firstPosition + this.outputCount * this.step) - this.reach;
      const dropped = Math.min(this.inputCount, needed - this.inputStart);
      const kept = this.input.subarray(dropped, this.inputCount);
      if (kept.length + count > this.input.length) this.input = new Float64Array(2 * (kept.length + count));
      this.input.set(kept);
      this.inputStart += dropped;
      this.inputCount = kept.length;
    }
    this.inputCount += count;
    return this.input.subarray(this.inputCount - count, this.inputCount);
  }
}

/** The taps for each phase from 0 to 128, one after another. Steps of about one size share a table. */
export function resamplingTaps(step: number): Float64Array {
  const stretch = Math.max(1, Math.round(step / STRETCH_STEP) * STRETCH_STEP);
  const table = kernels.get(stretch) ?? lanczosTable(stretch);
  kernels.set(stretch, table);
  return table;
}

function groupSum(kernel: Float64Array, firstTap: number, input: Float64Array, firstSample: number): number {
  const tap = firstTap & INDEX_MASK;
  const at = firstSample & INDEX_MASK;
  return (
    kernel[tap] * input[at] +
    kernel[tap + 1] * input[at + 1] +
    (kernel[tap + 2] * input[at + 2] + kernel[tap + 3] * input[at + 3]) +
    (kernel[tap + 4] * input[at + 4] + kernel[tap + 5] * input[at + 5]) +
    (kernel[tap + 6] * input[at + 6] + kernel[tap + 7] * input[at + 7])
  );
}

function lanczosTable(stretch: number): Float64Array {
  const reach = (TAP_GROUP / 2) * Math.round((2 * LOBES * stretch) / TAP_GROUP);
  const table = new Float64Array((PHASES + 1) * 2 * reach);
  for (let phase = 0; phase <= PHASES; phase++) {
    const taps = Array.from({ length: 2 * reach }, (_, tap) => {
      const distance = tap - reach + 1 - phase / PHASES;
      return sinc(distance / stretch) * sinc(distance / reach);
    });
    // Each phase sums to 1, or an offset would come out as ripple.
    const sum = taps.reduce((total, tap) => total + tap);
    table.set(
      taps.map((tap) => tap / sum),
      phase * 2 * reach,
    );
  }
  return table;
}

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
}
