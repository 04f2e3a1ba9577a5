import type { AnalysisEvent } from '@wardbeat/protocol';
import { encodeAnnotations, marksOfEvents, type Recording } from '@wardbeat/records';
import { openWithOptions, type RecordingFlags } from '../recording-options';
import { type AnalysisFlags, analyzeRecording } from './analyze-recording';
import { demandSignal, isFinding } from './demand-signal';
import { eventLine } from './event-line';
import { Summary } from './summary';

export interface OutputFlags extends RecordingFlags, AnalysisFlags {
  json?: boolean;
  annotations?: string;
}

export type OutputPiece =
  | { type: 'opened'; name: string }
  | { type: 'warning' | 'lines' | 'summary'; text: string }
  | { type: 'annotations'; bytes: Uint8Array };

/** Lines are gathered into pieces of about this length, which cross between threads more cheaply. */
const PIECE_CHARACTERS = 2 ** 16;

/** All that `analyze` has to print and write for one record, in that order. */
export function* recordOutput(path: string, flags: OutputFlags): Generator<OutputPiece> {
  const ready: OutputPiece[] = [];
  let lines = '';
  const endLines = (): void => {
    if (lines !== '') ready.push({ type: 'lines', text: lines });
    lines = '';
  };
  const add = (piece: OutputPiece): void => {
    if (piece.type === 'lines') lines += piece.text;
    if (piece.type !== 'lines' || lines.length >= PIECE_CHARACTERS) endLines();
    if (piece.type !== 'lines') ready.push(piece);
  };

  try {
    const recording = openWithOptions(path, flags, (text) => add({ type: 'warning', text }));
    add({ type: 'opened', name: recording.name });
    for (const piece of findingsIn(path, recording, flags)) {
      add(piece);
      yield* ready.splice(0);
    }
  } finally {
    // What came before a failure is printed before it.
    endLines();
    yield* ready;
  }
}

function* findingsIn(path: string, recording: Recording, flags: OutputFlags): Generator<OutputPiece> {
  const summary = new Summary(recording);
  const toAnnotate: AnalysisEvent[] = [];
  let recordEndS = 0;
  let hasFindings = false;
  for (const { events, endS } of analyzeRecording(recording, flags)) {
    recordEndS = endS;
    hasFindings ||= events.some(isFinding);
    if (flags.annotations !== undefined) toAnnotate.push(...events.filter(({ type }) => type !== 'vitals'));
    if (flags.json)
      yield { type: 'lines', text: events.map((event) => eventLine(event, recording.name)).join('') };
    else summary.addAll(events);
  }
  if (!flags.json) yield { type: 'summary', text: summary.finish(recordEndS) };
  if (flags.annotations !== undefined) {
    const marks = marksOfEvents(withOneSetOfBeats(toAnnotate), recording.rateHz, recordEndS);
    yield { type: 'annotations', bytes: encodeAnnotations(marks, recording.rateHz) };
  }
  demandSignal(path, hasFindings, recordEndS);
}

/** A method that labels beats takes the default's place in the annotations, so that `bxb` scores the method. */
function withOneSetOfBeats(events: AnalysisEvent[]): AnalysisEvent[] {
  const hasMethodBeats = events.some((event) => event.type === 'beat' && event.method);
  return hasMethodBeats ? events.filter((event) => event.type !== 'beat' || event.method) : events;
}
