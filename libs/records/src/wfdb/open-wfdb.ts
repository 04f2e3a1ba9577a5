import { InputError } from '@wardbeat/protocol';
import { dirname, join, win32 } from 'node:path';
import { isFile } from '../file-bytes';
import { type Chunk, CHUNK_SAMPLES, type SignalFile, type WantedSignal, type Warn } from '../signal-file';
import { mvPerUnit } from '../units';
import { FlacReader } from './flac-reader';
import { type Header, readHeader, type Segment, type SignalSpec } from './header';
import { FLAC_FORMATS } from './sample-formats';
import { SignalReader } from './signal-reader';

/** The name of a segment that stands for a gap. */
const GAP = '~';

export function openWfdb(headerPath: string, warn: Warn): SignalFile {
  return new WfdbRecord(dirname(headerPath), readHeader(headerPath), warn);
}

export class WfdbRecord implements SignalFile {
  readonly signals: SignalFile['signals'];
  readonly durationS: number | null;
  readonly frameRateHz: number;
  /** The record's signals. A multi-segment record lists them in its first segment. */
  private readonly layout: SignalSpec[];

  constructor(
    private readonly folder: string,
    private readonly header: Header,
    private readonly warn: Warn,
  ) {
    const first = header.segments.find(({ name }) => name !== GAP);
    this.layout = first ? this.signalsOf(first) : header.signals;
    this.frameRateHz = header.frameRateHz;
    this.durationS = header.frames === null ? null : header.frames / header.frameRateHz;
    this.signals = this.layout.map(({ name, unit, samplesPerFrame }) => ({
      name,
      unit,
      rateHz: header.frameRateHz * samplesPerFrame,
    }));
  }

  *chunks(wanted: readonly WantedSignal[]): Iterable<Chunk> {
    const { segments, signals, frames } = this.header;
    if (segments.length === 0) yield* this.readSegment(signals, wanted, 0, frames);
    let firstFrame = 0;
    for (const segment of segments) {
      if (segment.name !== GAP && segment.frames > 0) {
        yield* this.readSegment(this.signalsOf(segment), wanted, firstFrame, segment.frames);
      }
      firstFrame += segment.frames;
    }
  }

  private signalsOf({ name }: Segment): SignalSpec[] {
    const path = this.find(`${name}.hea`);
    if (!path) throw new InputError(`the header of segment ${name} is missing`);
    return readHeader(path).signals;
  }

  /** A name may still have the folder in which the record was written. */
  private find(fileName: string): string | undefined {
    return [fileName, win32.basename(fileName)].map((name) => join(this.folder, name)).find(isFile);
  }

  private *readSegment(
    signals: SignalSpec[],
    wanted: readonly WantedSignal[],
    firstFrame: number,
    statedFrames: number | null,
  ): Iterable<Chunk> {
    const readers = wanted.map((signal) => this.readerFor(signal, signals));
    const present = readers.filter((reader) => reader !== undefined);
    // A compressed file shows its true length only as it is read.
    const frames = (): number =>
      Math.min(statedFrames ?? Infinity, Math.max(0, ...present.map((reader) => reader.storedFrames)));
    const samplesPerFrame = wanted.map(({ index }) => this.layout[index].samplesPerFrame);
    const chunkFrames = Math.ceil(CHUNK_SAMPLES / Math.max(...samplesPerFrame));
    const warnIfShort = (): void => {
      for (const { storedFrames, fileName } of present) {
        if (storedFrames >= (statedFrames ?? 0)) continue;
        this.warn(`${fileName} is cut short: it holds ${storedFrames} of ${statedFrames} samples`);
      }
    };

    warnIfShort();
    for (let frame = 0; frame < frames(); frame += chunkFrames) {
      const count = Math.min(chunkFrames, frames() - frame);
      const samples = readers.map(
        (reader, i) => reader?.read(count) ?? new Float32Array(count * samplesPerFrame[i]).fill(NaN),
      );
      const stored = frames() - frame;
      if (stored <= 0) break;
      yield {
        startS: (firstFrame + frame) / this.frameRateHz,
        samples: samples.map((signal, i) => signal.subarray(0, stored * samplesPerFrame[i])),
      };
    }
    warnIfShort();
  }

  /** When the first segment is an empty layout, the others may drop, reorder and rescale the signals. */
  private readerFor(
    { index, scale }: WantedSignal,
    signals: SignalSpec[],
  ): SignalReader | FlacReader | undefined {
    const listed = this.layout[index];
    const layoutVaries = this.header.segments[0]?.frames === 0;
    const signal = layoutVaries ? signals.find(({ name }) => name === listed.name) : signals.at(index);
    if (!signal) return undefined;
    if (signal.samplesPerFrame !== listed.samplesPerFrame) {
      throw new InputError(`the rate of ${signal.name} in ${signal.fileName} differs from the record's`);
    }
    const unitRatio = (mvPerUnit(signal.unit) ?? 1) / (mvPerUnit(listed.unit) ?? 1);
    const path = this.find(signal.fileName);
    if (!path) throw new InputError(`the signal file ${signal.fileName} is missing`);
    const Reader = FLAC_FORMATS.includes(signal.format) ? FlacReader : SignalReader;
    return new Reader(path, signals, signal, scale * unitRatio);
  }
}
