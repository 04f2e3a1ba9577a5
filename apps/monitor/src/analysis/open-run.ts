import { areSameLeads, blockEndS, type SampleBlock } from '@wardbeat/protocol';
import type { WaveformRun } from '../store/segments/waveform-codec';

/**
 * Samples of one rate and set of leads that wait to be packed. They are copied into buffers that are used
 * again, because holding on to the frames of thousands of beds would keep the garbage collector busy.
 */
export class OpenRun {
  private readonly rateHz: number;
  private readonly leads: readonly string[];
  private buffersMv: Float32Array[];
  private length = 0;
  private leadOff = false;
  private startMs = NaN;
  private endMs = NaN;
  private endS = NaN;

  constructor({ rateHz, leads }: SampleBlock) {
    this.rateHz = rateHz;
    this.leads = leads;
    this.buffersMv = leads.map(() => new Float32Array(0));
  }

  hasSignalOf({ rateHz, leads }: SampleBlock): boolean {
    return rateHz === this.rateHz && areSameLeads(leads, this.leads);
  }

  isContinuedBy(block: SampleBlock): boolean {
    return (
      Math.abs(block.startS - this.endS) * this.rateHz < 0.5 && this.leadOff === (block.leadOff ?? false)
    );
  }

  add(block: SampleBlock, startMs: number, endMs: number): void {
    const length = this.length + block.samplesMv[0].length;
    if (length > this.buffersMv[0].length) this.grow(2 * length);
    this.buffersMv.forEach((buffer, lead) => buffer.set(block.samplesMv[lead], this.length));
    if (this.length === 0) this.startMs = startMs;
    this.length = length;
    this.leadOff = block.leadOff ?? false;
    this.endS = blockEndS(block);
    this.endMs = endMs;
  }

  /** Empties the run. What it gives is valid until the next `add`. */
  take(): WaveformRun | null {
    const { startMs: t, endMs, rateHz, leads, leadOff, length } = this;
    this.length = 0;
    if (length === 0) return null;
    return {
      t,
      endMs,
      rateHz,
      leads,
      leadOff,
      samplesMv: this.buffersMv.map((buffer) => buffer.subarray(0, length)),
    };
  }

  private grow(capacity: number): void {
    this.buffersMv = this.buffersMv.map((buffer) => {
      const larger = new Float32Array(capacity);
      larger.set(buffer);
      return larger;
    });
  }
}
