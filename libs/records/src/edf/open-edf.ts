import { InputError } from '@wardbeat/protocol';
import { statSync } from 'node:fs';
import { readBytes } from '../file-bytes';
import { type Chunk, CHUNK_SAMPLES, type SignalFile, type WantedSignal, type Warn } from '../signal-file';
import { isEcgName } from '../signal-names';
import { sampleFormat } from '../wfdb/sample-formats';
import { type EdfHeader, type EdfSignal, readEdfHeader } from './header';

const ANNOTATION_LABEL = /^[EB]DF Annotations$/;
const MAX_READ_BYTES = 2 ** 22;
const MAX_RECORD_BYTES = 2 ** 26;

/** Turns one data record's share of a signal into values, from `at` in `into`. */
type Decoder = (record: Buffer, into: Float32Array, at: number) => void;

export function openEdf(path: string, warn: Warn): SignalFile {
  return new EdfFile(path, readEdfHeader(path), warn);
}

class EdfFile implements SignalFile {
  readonly signals: SignalFile['signals'];
  readonly durationS: number | null;
  private readonly sampled: EdfSignal[];
  private readonly recordCount: number;

  constructor(
    private readonly path: string,
    private readonly header: EdfHeader,
    warn: Warn,
  ) {
    const { signals, recordS, recordBytes, recordCount, headerBytes, discontinuous } = header;
    this.sampled = signals.filter(
      ({ label, samplesPerRecord }) => !ANNOTATION_LABEL.test(label) && samplesPerRecord > 0,
    );
    if (this.sampled.length === 0) throw new InputError('the file holds annotations but no signals');
    if (recordS <= 0) throw new InputError(`the duration of a data record, ${recordS} s, is not above zero`);
    if (recordBytes > MAX_RECORD_BYTES) throw new InputError('a data record is larger than 64 MB');
    this.signals = this.sampled.map(({ label, transducer, unit, samplesPerRecord }, index) => ({
      name: label || `signal ${index}`,
      unit,
      // Recorders write one transducer for all their inputs, so it can rule a signal out but not in.
      sensor: isEcgName(transducer) ? undefined : transducer,
      rateHz: Number((samplesPerRecord / recordS).toPrecision(12)),
    }));

    const stored = Math.floor((statSync(path).size - headerBytes) / recordBytes);
    if (stored < recordCount)
      warn(`the file is cut short: it holds ${stored} of ${recordCount} data records`);
    this.recordCount = recordCount > 0 ? Math.min(stored, recordCount) : stored;
    this.durationS = discontinuous ? null : this.recordCount * recordS;
  }

  *chunks(wanted: readonly WantedSignal[]): Iterable<Chunk> {
    const signals = wanted.map(({ index }) => this.sampled[index]);
    const decoders = wanted.map(({ scale }, i) => this.decoderFor(signals[i], scale));
    const fastest = Math.max(...signals.map(({ samplesPerRecord }) => samplesPerRecord));
    for (const { startS, records } of this.unbrokenRuns(fastest)) {
      const samples = signals.map(({ samplesPerRecord }, i) => {
        const values = new Float32Array(records.length * samplesPerRecord);
        records.forEach((record, place) => decoders[i](record, values, place * samplesPerRecord));
        return values;
      });
      yield { startS, samples };
    }
  }

  /** Data records that follow each other without a gap, about a chunk's worth at a time. */
  private *unbrokenRuns(samplesPerRecord: number): Iterable<{ startS: number; records: Buffer[] }> {
    const { headerBytes, recordBytes, recordS, discontinuous } = this.header;
    const sampleS = recordS / samplesPerRecord;
    const batch = Math.ceil(Math.min(CHUNK_SAMPLES / samplesPerRecord, MAX_READ_BYTES / recordBytes));
    let originS: number | undefined;
    let nextSample = 0;
    for (let first = 0; first < this.recordCount; first += batch) {
      const count = Math.min(batch, this.recordCount - first);
      const bytes = readBytes(this.path, headerBytes + first * recordBytes, count * recordBytes);
      const runs: { startS: number; records: Buffer[] }[] = [];
      for (let i = 0; i < count; i++) {
        const record = bytes.subarray(i * recordBytes, (i + 1) * recordBytes);
        const statedS = discontinuous ? this.statedStartS(record, first + i) : 0;
        originS ??= statedS;
        const sample = Math.max(nextSample, Math.round((statedS - originS) / sampleS));
        if (i === 0 || sample > nextSample) runs.push({ startS: sample * sampleS, records: [] });
        runs[runs.length - 1].records.push(record);
        nextSample = sample + samplesPerRecord;
      }
      yield* runs;
    }
  }

  /** In EDF+, a data record's annotations open with its own start time, such as `+30.5`. */
  private statedStartS(record: Buffer, index: number): number {
    const annotations = this.header.signals.find(({ label }) => ANNOTATION_LABEL.test(label));
    const text =
      annotations && record.toString('latin1', annotations.byteOffset, annotations.byteOffset + 32);
    const onset = /^[+-]\d{1,10}(\.\d+)?/.exec(text ?? '');
    if (!onset) throw new InputError(`the file is discontinuous, and data record ${index} has no start time`);
    return Number(onset[0]);
  }

  private decoderFor(signal: EdfSignal, scale: number): Decoder {
    const { physicalMin, physicalMax, digitalMin, digitalMax } = signal.range();
    if (digitalMin === digitalMax || physicalMin === physicalMax) {
      throw new InputError(`${signal.label} cannot be scaled: its minimum equals its maximum`);
    }
    const unitsPerCount = (physicalMax - physicalMin) / (digitalMax - digitalMin);
    const zeroCount = (digitalMin * physicalMax - digitalMax * physicalMin) / (physicalMax - physicalMin);
    // EDF and BDF store a sample as WFDB's formats 16 and 24 do. They have no mark for a missing one, so the
    // lowest count is taken as such only where it lies outside the stated range.
    const { sampleAt, invalid } = sampleFormat(8 * this.header.sampleBytes);
    const missing = Math.min(digitalMin, digitalMax) > invalid ? invalid : NaN;
    return (record, into, at) => {
      const bytes = record.subarray(signal.byteOffset);
      for (let i = 0; i < signal.samplesPerRecord; i++) {
        const count = sampleAt(bytes, i);
        if (count === missing) into[at + i] = NaN;
        else into[at + i] = (count - zeroCount) * unitsPerCount * scale;
      }
    };
  }
}
