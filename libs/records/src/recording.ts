import { InputError, MAX_RATE_HZ, type SampleBlock } from '@wardbeat/protocol';
import { chooseLeads } from './choose-leads';
import { locateRecording } from './find-recordings';
import { pickPart } from './pick-part';
import { READERS } from './readers';
import { reduceRate } from './reduce-rate';
import type { SignalFile, WantedSignal, Warn } from './signal-file';
import { guessUnit, mvPerUnit, UNIT_CHOICES } from './units';

export interface Recording {
  /** The file's name without folder or extension. */
  readonly name: string;
  /** A file that is faster than `MAX_RATE_HZ` is read at a whole fraction of its rate. */
  readonly rateHz: number;
  /** No two names are the same. */
  readonly leads: readonly string[];
  /** As the file states it, and null when it does not. */
  readonly durationS: number | null;
  /** Streams the samples from the start, each time it is called. */
  blocks(): Iterable<SampleBlock>;
}

export interface RecordingOptions {
  /** One signal, by name or by number from 0. The default is every ECG signal, in the file's order. */
  lead?: string | number;
  /** Replaces the file's sampling rate. */
  rateHz?: number;
  /** Replaces the file's unit: `mV`, `uV`, `V`, `adu`, or counts per voltage such as `200/mV`. */
  unit?: string;
  warn?: Warn;
}

/**
 * Opens a WFDB record, or an EDF, BDF, ISHNE, aECG or CSV file. Samples are read as they are asked for, so a
 * record that has annotations alone opens too. Errors and warnings start with the path.
 */
export function openRecording(path: string, options: RecordingOptions = {}): Recording {
  const warned = new Set<string>();
  const warnOnce: Warn = (message) => {
    if (!warned.has(message)) options.warn?.(`${path}: ${message}`);
    warned.add(message);
  };
  const withPath = (error: unknown): unknown =>
    error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;

  try {
    const { name, format, file, part } = locateRecording(path);
    if (!READERS[format].countRecordings) pickPart(1, part);
    const opened = READERS[format].open(file, { part, rateHz: options.rateHz, warn: warnOnce });
    const recording = ecgOf(name, opened, options, warnOnce);
    const factor = Math.ceil(recording.rateHz / MAX_RATE_HZ);
    return {
      ...recording,
      rateHz: recording.rateHz / factor,
      *blocks() {
        try {
          yield* factor > 1 ? reduceRate(recording.blocks(), factor) : recording.blocks();
        } catch (error) {
          throw withPath(error);
        }
      },
    };
  } catch (error) {
    throw withPath(error);
  }
}

/** Every lead in full, in mV, with NaN in the gaps. For records that fit in memory. */
export function readSignals(recording: Recording): Float32Array[] {
  const blocks = [...recording.blocks()];
  const offsetOf = (block: SampleBlock): number => Math.round(block.startS * recording.rateHz);
  const last = blocks.at(-1);
  const length = last ? offsetOf(last) + last.samplesMv[0].length : 0;
  return recording.leads.map((_, lead) => {
    const signal = new Float32Array(length).fill(NaN);
    for (const block of blocks) signal.set(block.samplesMv[lead], offsetOf(block));
    return signal;
  });
}

function ecgOf(name: string, file: SignalFile, options: RecordingOptions, warn: Warn): Recording {
  const chosen = chooseLeads(file.signals, options.lead);
  const wanted = scaleToMv(file, chosen, options.unit, warn);
  const leads = distinctNames(chosen.map((index) => file.signals[index].name));
  const statedRateHz = Math.max(file.frameRateHz ?? 0, ...chosen.map((index) => file.signals[index].rateHz));
  const rateHz = options.rateHz ?? statedRateHz;
  const stretch = statedRateHz / rateHz;
  return {
    name,
    rateHz,
    leads,
    durationS: file.durationS === null ? null : file.durationS * stretch,
    *blocks() {
      if (wanted.length === 0) throw new InputError('the record has no signals');
      let isEmpty = true;
      for (const { startS, samples, leadOff } of file.chunks(wanted)) {
        isEmpty = false;
        yield {
          startS: startS * stretch,
          rateHz,
          leads,
          samplesMv: atFastestRate(samples),
          ...(leadOff && { leadOff }),
        };
      }
      if (isEmpty) throw new InputError('the recording holds no samples');
    },
  };
}

function scaleToMv(file: SignalFile, chosen: number[], unit: string | undefined, warn: Warn): WantedSignal[] {
  const unitOf = (index: number): string => unit ?? file.signals[index].unit;
  const unitless = chosen.filter((index) => unitOf(index) === '').map((index) => ({ index, scale: 1 }));
  const guess = unitless.length > 0 ? guessUnit(file.chunks(unitless)) : '';
  if (guess) warn(`no unit is given; the values look like ${guess} (--unit sets it)`);

  return chosen.map((index) => {
    const scale = mvPerUnit(unitOf(index) || guess);
    if (scale !== undefined) return { index, scale };
    const { name } = file.signals[index];
    throw new InputError(
      `the unit "${unitOf(index)}" of ${name} is not a voltage; give --unit (${UNIT_CHOICES})`,
    );
  });
}

/** Frames and quality figures know a lead by its name, and some records call both leads "ECG". */
function distinctNames(names: string[]): string[] {
  return names.map((name, index) => (names.indexOf(name) === index ? name : `${name} #${index + 1}`));
}

/** A slower signal repeats its samples, as in `rdsamp -H`. */
function atFastestRate(signals: Float32Array[]): Float32Array[] {
  const length = Math.max(...signals.map((signal) => signal.length));
  return signals.map((signal) =>
    signal.length === length
      ? signal
      : new Float32Array(length).map((_, i) => signal[Math.floor((i * signal.length) / length)]),
  );
}
