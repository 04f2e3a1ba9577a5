import { type BeatTrack, qrsRmsMv, trackOfAnnotations } from '@wardbeat/evaluation';
import { InputError, type SampleBlock } from '@wardbeat/protocol';
import { openRecording, readAnnotations, readSignals } from '@wardbeat/records';

/** A signal with its true beats: a record, or a distorted or synthetic piece made from one. */
export interface Lesson {
  readonly rateHz: number;
  readonly signalsMv: readonly Float32Array[];
  readonly truth: BeatTrack;
}

export interface Patient extends Lesson {
  readonly name: string;
  /** For each lead, the size of the QRS complex that signal-to-noise ratios refer to. */
  readonly qrsRmsMv: readonly number[];
}

const MIN_BEATS = 10;
const TYPICAL_RMS_MV = 0.3;

/** Takes the first two leads of a WFDB record. */
export function readPatient(path: string, annotator: string): Patient {
  const recording = openRecording(path);
  const annotations = readAnnotations(path, annotator);
  const truth = trackOfAnnotations(annotations);
  if (truth.beats.length < MIN_BEATS) {
    throw new InputError(
      `${path}.${annotator} marks ${truth.beats.length} beats; training needs ${MIN_BEATS}`,
    );
  }
  const { name, rateHz } = recording;
  const signalsMv = readSignals(recording).slice(0, 2);
  const sizesMv = signalsMv.map((signal) => qrsRmsMv(signal, rateHz, annotations));
  return { name, rateHz, signalsMv, truth, qrsRmsMv: sizesMv };
}

/** The same for a record that marks no beats to scale noise by: its size is taken to be a typical one. */
export function readUnmarkedPatient(path: string): Patient {
  const recording = openRecording(path);
  const signalsMv = readSignals(recording).slice(0, 2);
  const truth = { beats: [], fibrillation: [], unreadable: [] };
  const { name, rateHz } = recording;
  return { name, rateHz, signalsMv, truth, qrsRmsMv: signalsMv.map(() => TYPICAL_RMS_MV) };
}

export function durationOf({ signalsMv, rateHz }: Lesson): number {
  return signalsMv[0].length / rateHz;
}

export function blockOf({ rateHz, signalsMv }: Lesson): SampleBlock {
  return { startS: 0, rateHz, leads: signalsMv.map((_, lead) => `lead ${lead}`), samplesMv: signalsMv };
}

/** Moves every time of the truth, and drops the beats that leave the signal. */
export function retimed(truth: BeatTrack, move: (t: number) => number, durationS: number): BeatTrack {
  const moveSpans = (spans: BeatTrack['unreadable']): BeatTrack['unreadable'] =>
    spans.map(({ fromS, toS }) => ({ fromS: move(fromS), toS: move(toS) }));
  return {
    beats: truth.beats
      .map((beat) => ({ ...beat, t: move(beat.t) }))
      .filter(({ t }) => t >= 0 && t < durationS),
    fibrillation: moveSpans(truth.fibrillation),
    unreadable: moveSpans(truth.unreadable),
  };
}

/** A copy of a stretch of a patient's record. */
export function excerpt(patient: Patient, fromS: number, durationS: number): Patient {
  const from = Math.round(fromS * patient.rateHz);
  const signalsMv = patient.signalsMv.map((signal) => signal.slice(from, from + durationS * patient.rateHz));
  return {
    ...patient,
    signalsMv,
    truth: retimed(patient.truth, (t) => t - from / patient.rateHz, durationS),
  };
}
