import { resamplingTaps } from '@wardbeat/dsp';
import { Floats } from '../kernels/arena';
import { type Address, floatsAt, kernels } from '../kernels/kernels';
import { ANALYSIS_RATE_HZ, FLOAT_BYTES, LeadPart, PIECE_SAMPLES, RESAMPLING_PHASES } from '../kernels/layout';
import type { Channel } from './channel';

/** No QRS complex can hide in a dropout this short. */
const MAX_BRIDGED_S = 0.02;
const MISSING = -1;

const incoming = floatsAt(kernels.INCOMING.value, PIECE_SAMPLES);
const tables = new Map<Float64Array, Address>();

/** A `Resampler` to the analysis rate for all leads at once, which also bridges the shortest dropouts. */
export class LeadResampler {
  private readonly step: number;
  private readonly table: Address;
  /** The input samples on each side that an output depends on. */
  private readonly reach: number;
  private readonly maxBridged: number;
  private isStarted = false;
  /** The input position of the first sample that is kept, and how many are. */
  private inputStart: number;
  private inputCount: number;
  private outputCount = 0;

  /** Output 0 is the signal at input position `firstPosition`, which is not negative. */
  constructor(
    private readonly leads: readonly Channel[],
    rateHz: number,
    private readonly firstPosition: number,
  ) {
    this.step = rateHz / ANALYSIS_RATE_HZ;
    const taps = resamplingTaps(this.step);
    this.table = tables.get(taps) ?? Floats.of(taps).at;
    tables.set(taps, this.table);
    this.reach = (taps.length / (RESAMPLING_PHASES + 1)) >> 1;
    this.maxBridged = Math.round(MAX_BRIDGED_S * rateHz);
    this.inputStart = -this.reach;
    this.inputCount = this.reach;
    for (const { at } of leads) kernels.fillInput(at, 0, this.reach, MISSING);
  }

  /** Takes up to `PIECE_SAMPLES` of each lead, from `from` on. Null stands for missing samples. */
  push(samplesMv: readonly Float32Array[] | null, from: number, count: number): void {
    const place = this.reserve(count);
    for (let lead = 0; lead < this.leads.length; lead++) {
      const { at } = this.leads[lead];
      const samples = samplesMv?.[lead];
      if (!samples) {
        kernels.fillInput(at, place, place + count, MISSING);
        continue;
      }
      incoming.set(count === samples.length ? samples : samples.subarray(from, from + count));
      kernels.takeInput(at, place, count, this.maxBridged);
      // Before the first sample the signal holds its value.
      if (!this.isStarted) kernels.fillInput(at, 0, place, place);
    }
    this.isStarted = true;
  }

  /** Ends the input, which makes the outputs up to its end available. */
  end(): void {
    const place = this.reserve(this.reach);
    for (const { at } of this.leads) kernels.fillInput(at, place, place + this.reach, place - 1);
  }

  /** How many outputs `read` can give now. All of them must be read before the next `push`. */
  get available(): number {
    const end = this.inputStart + this.inputCount - this.reach;
    let count = Math.max(this.outputCount, Math.ceil((end - this.firstPosition) / this.step));
    // The division may round up where the kernel's product does not.
    if (count > this.outputCount && this.firstPosition + (count - 1) * this.step >= end) count--;
    return (count - this.outputCount) | 0;
  }

  /** Writes the next `count` outputs into each lead's `rawMv`, from `offset`. */
  read(offset: number, count: number): void {
    const { table, reach, firstPosition, step, outputCount } = this;
    const origin = this.inputStart + reach - 1;
    for (const { at } of this.leads) {
      const output = at + LeadPart.Raw + offset * FLOAT_BYTES;
      kernels.resample(
        at + LeadPart.Input,
        output,
        count,
        table,
        2 * reach,
        firstPosition,
        step,
        outputCount,
        origin,
      );
    }
    this.outputCount += count;
  }

  /** Drops the input that no output needs any more, and gives the place for `count` new samples. */
  private reserve(count: number): number {
    const needed = Math.floor(this.firstPosition + this.outputCount * this.step) - this.reach;
    // The last sample stays, to be held over a dropout or the end.
    const dropped = Math.min(this.inputCount - 1, needed - this.inputStart) | 0;
    const kept = this.inputCount - dropped;
    for (const { at } of this.leads) kernels.dropInput(at, dropped, kept);
    this.inputStart += dropped;
    this.inputCount = kept + count;
    return kept;
  }
}
