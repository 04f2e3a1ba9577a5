/** What every file format gives to `openRecording`, which picks the ECG signals and scales them to mV. */
export interface SignalFile {
  readonly signals: readonly Signal[];
  /** Null when the file does not state it. */
  readonly durationS: number | null;
  /** The rate of a WFDB record that has annotations but no signals. */
  readonly frameRateHz?: number;
  /** Decodes the wanted signals only, from the start of the file. */
  chunks(wanted: readonly WantedSignal[]): Iterable<Chunk>;
}

export interface Signal {
  readonly name: string;
  /** As the file spells it; empty when it gives none. */
  readonly unit: string;
  readonly rateHz: number;
  /** What the file says of the sensor, apart from the name. */
  readonly sensor?: string;
}

export interface WantedSignal {
  readonly index: number;
  /** Every value, in the signal's own unit, is multiplied by this. */
  readonly scale: number;
}

/** The same stretch of time from each wanted signal, each at its own rate. NaN is a missing sample. */
export interface Chunk {
  readonly startS: number;
  readonly samples: Float32Array[];
  /** The device reported a loose electrode throughout. */
  readonly leadOff?: boolean;
}

export type Warn = (message: string) => void;

/** What a reader is told beside the path. */
export interface Opening {
  /** Which of the file's recordings, from 1. */
  readonly part?: number;
  /** The rate that the user gave. */
  readonly rateHz?: number;
  readonly warn: Warn;
}

/** Large enough to make the cost per chunk vanish, small enough to stay in the processor's cache. */
export const CHUNK_SAMPLES = 16_384;
