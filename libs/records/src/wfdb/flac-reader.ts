import { InputError } from '@wardbeat/protocol';
import { FlacFile } from '../flac/flac-file';
import type { SignalSpec } from './header';

/** Reads one signal of a FLAC file in order. Each signal is a channel, and the byte offset counts samples. */
export class FlacReader {
  readonly fileName: string;
  /** As the file's header has it, until `read` meets the true end. */
  storedFrames: number;
  private readonly blocks: Iterator<Int32Array[], void>;
  private readonly channel: number;
  private block: Int32Array = new Int32Array(0);
  /** The place in `block` of the next sample. At first it may lie some blocks ahead. */
  private next: number;
  private samplesRead = 0;

  constructor(
    path: string,
    allSignals: readonly SignalSpec[],
    private readonly signal: SignalSpec,
    private readonly scale: number,
  ) {
    const { fileName, byteOffset, skewFrames, samplesPerFrame } = signal;
    const file = new FlacFile(path);
    const inFile = allSignals.filter((other) => other.fileName === fileName);
    if (inFile.length !== file.channelCount) {
      throw new InputError(`${fileName} has ${file.channelCount} signals, and the header ${inFile.length}`);
    }
    this.fileName = fileName;
    this.channel = inFile.indexOf(signal);
    this.blocks = file.blocks();
    this.next = byteOffset + skewFrames * samplesPerFrame;
    this.storedFrames = Math.floor(((file.statedSamples ?? Infinity) - byteOffset) / samplesPerFrame);
  }

  /** The signal's samples in the next `frames` frames; NaN past the end of the file. */
  read(frames: number): Float32Array {
    const { samplesPerFrame, skewFrames, baseline, gain, format } = this.signal;
    const invalid = -(2 ** (format - 500 - 1));
    const samples = new Float32Array(frames * samplesPerFrame).fill(NaN);
    for (let i = 0; i < samples.length; i++, this.samplesRead++) {
      if (!this.hasNext()) {
        const framesRead = Math.floor(this.samplesRead / samplesPerFrame);
        this.storedFrames = Math.min(this.storedFrames, framesRead && framesRead + skewFrames);
        break;
      }
      const count = this.block[this.next++];
      if (count !== invalid) samples[i] = ((count - baseline) * this.scale) / gain;
    }
    return samples;
  }

  private hasNext(): boolean {
    while (this.next >= this.block.length) {
      const { value: channels } = this.blocks.next();
      if (!channels) return false;
      this.next -= this.block.length;
      this.block = channels[this.channel];
    }
    return true;
  }
}
