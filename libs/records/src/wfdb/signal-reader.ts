import { statSync } from 'node:fs';
import { peekBytes } from '../file-bytes';
import type { SignalSpec } from './header';
import { type SampleFormat, sampleFormat } from './sample-formats';

/** Reads one signal in order, stepping over the others that share its file. */
export class SignalReader {
  readonly fileName: string;
  /** Whole frames in the file. */
  readonly storedFrames: number;
  /** Samples in a frame, over all the signals of the file. */
  private readonly frameSamples: number = 0;
  private readonly placeInFrame: number = 0;
  private readonly format: SampleFormat;
  private nextFrame = 0;
  private lastValue: number;
  private valuesOf212?: Int32Array;

  constructor(
    private readonly path: string,
    allSignals: readonly SignalSpec[],
    private readonly signal: SignalSpec,
    private readonly scale: number,
  ) {
    this.format = sampleFormat(signal.format);
    this.fileName = signal.fileName;
    for (const other of allSignals.filter(({ fileName }) => fileName === signal.fileName)) {
      if (other === signal) this.placeInFrame = this.frameSamples;
      this.frameSamples += other.samplesPerFrame;
    }
    const bytes = Math.max(0, statSync(this.path).size - signal.byteOffset);
    const samples = Math.floor((bytes * this.format.groupSamples) / this.format.groupBytes);
    this.storedFrames = Math.floor(samples / this.frameSamples);
    this.lastValue = signal.initialValue;
    // The steps that a skew passes over still count toward the first value.
    if (this.format.differences) this.read(Math.min(signal.skewFrames, this.storedFrames));
    this.nextFrame = signal.skewFrames;
  }

  /** The signal's samples in the next `frames` frames; NaN past the end of the file. */
  read(frames: number): Float32Array {
    const { samplesPerFrame, byteOffset } = this.signal;
    const { groupSamples, groupBytes } = this.format;
    const samples = new Float32Array(frames * samplesPerFrame);
    const stored = Math.max(0, Math.min(frames, this.storedFrames - this.nextFrame));
    if (stored > 0) {
      const first = this.nextFrame * this.frameSamples;
      const intoGroup = first % groupSamples;
      const position = byteOffset + ((first - intoGroup) / groupSamples) * groupBytes;
      const groups = Math.ceil((intoGroup + stored * this.frameSamples) / groupSamples);
      const bytes = peekBytes(this.path, position, groups * groupBytes);
      this.decode(bytes, intoGroup + this.placeInFrame, samples.subarray(0, stored * samplesPerFrame));
    }
    this.nextFrame += frames;
    return samples.fill(NaN, stored * samplesPerFrame);
  }

  private decode(bytes: Uint8Array, firstIndex: number, samples: Float32Array): void {
    if (this.format.differences) return this.addUpSteps(bytes, firstIndex, samples);
    if (this.signal.format === 212 && this.signal.samplesPerFrame === 1 && this.frameSamples % 2 === 0) {
      return this.decodePaired212(bytes, firstIndex, samples);
    }
    for (let place = 0; place < this.signal.samplesPerFrame; place++) {
      this.decodeOnePerFrame(bytes, firstIndex + place, samples.subarray(place));
    }
  }

  private decodeOnePerFrame(bytes: Uint8Array, firstIndex: number, samples: Float32Array): void {
    const { samplesPerFrame, baseline, gain } = this.signal;
    const { sampleAt, invalid } = this.format;
    const { frameSamples } = this;
    const { length } = samples;
    const unitsPerCount = this.scale / gain;
    for (let i = 0, index = firstIndex; i < length; i += samplesPerFrame, index += frameSamples) {
      const count = sampleAt(bytes, index);
      // As one conditional expression, V8 would box every value.
      if (count === invalid) samples[i] = NaN;
      else samples[i] = (count - baseline) * unitsPerCount;
    }
  }

  /** MIT-BIH's own layout, in which a signal is always the same half of a group, at a third of the general cost. */
  private decodePaired212(bytes: Uint8Array, firstIndex: number, samples: Float32Array): void {
    const isSecond = firstIndex & 1;
    const values = (this.valuesOf212 ??= this.tabulate212(isSecond));
    // Copied as floats, each would be widened to 64 bits and narrowed again.
    const sampleBits = new Int32Array(samples.buffer, samples.byteOffset, samples.length);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const frameBytes = 3 * (this.frameSamples >> 1);
    const shift = 4 * isSecond;
    const { length } = sampleBits;
    let [i, at] = [0, 3 * (firstIndex >> 1) + isSecond];
    // Four at a time, V8 checks the arrays a quarter as often.
    for (; i + 4 <= length; i += 4, at += 4 * frameBytes) {
      sampleBits[i] = values[(view.getUint16(at, true) >> shift) & 0xfff];
      sampleBits[i + 1] = values[(view.getUint16(at + frameBytes, true) >> shift) & 0xfff];
      sampleBits[i + 2] = values[(view.getUint16(at + 2 * frameBytes, true) >> shift) & 0xfff];
      sampleBits[i + 3] = values[(view.getUint16(at + 3 * frameBytes, true) >> shift) & 0xfff];
    }
    for (; i < length; i++, at += frameBytes)
      sampleBits[i] = values[(view.getUint16(at, true) >> shift) & 0xfff];
  }

  /** The sample for each pattern of its twelve bits, as they lie in the file. */
  private tabulate212(isSecond: number): Int32Array {
    const values = new Float32Array(2 ** 12);
    const groups = new Uint8Array((3 * values.length * this.frameSamples) / 2);
    const view = new DataView(groups.buffer);
    for (let bits = 0; bits < values.length; bits++) {
      view.setUint16((3 * bits * this.frameSamples) / 2 + isSecond, bits << (4 * isSecond), true);
    }
    this.decodeOnePerFrame(groups, isSecond, values);
    return new Int32Array(values.buffer);
  }

  private addUpSteps(bytes: Uint8Array, firstIndex: number, samples: Float32Array): void {
    const { samplesPerFrame, baseline, gain } = this.signal;
    for (let i = 0; i < samples.length; i++) {
      const index = firstIndex + Math.floor(i / samplesPerFrame) * this.frameSamples + (i % samplesPerFrame);
      this.lastValue += this.format.sampleAt(bytes, index);
      samples[i] = ((this.lastValue - baseline) * this.scale) / gain;
    }
  }
}
