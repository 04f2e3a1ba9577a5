import { type AnalysisEvent, InputError } from '@wardbeat/protocol';
import type { Recording } from '@wardbeat/records';
import { analyzeRecording } from './analyze-recording';

/** Less than this need not hold one interval between beats. */
const MIN_RECORDING_S = 2;

/** Something that was read from the signal, as against the word that it could not be read. */
export function isFinding(event: AnalysisEvent): boolean {
  return event.type === 'beat' || (event.type === 'rhythm' && !['noise', 'unknown'].includes(event.rhythm));
}

/** A file that was misread must not pass for one without alarms. */
export function demandSignal(path: string, hasFindings: boolean, durationS: number): void {
  if (!hasFindings || durationS < MIN_RECORDING_S) throw noSignalError(path, durationS);
}

/** Analyses only as far as the first finding. Gives the error for a recording that has none. */
export function lackOfSignal(path: string, recording: Recording): InputError | undefined {
  let [hasFindings, durationS] = [false, 0];
  // Without its length, a long recording is not rehearsed for.
  for (const { events, endS } of analyzeRecording({ ...recording, durationS: null }, {})) {
    hasFindings ||= events.some(isFinding);
    durationS = endS;
    if (hasFindings && durationS >= MIN_RECORDING_S) return undefined;
  }
  return noSignalError(path, durationS);
}

function noSignalError(path: string, durationS: number): InputError {
  const cause = durationS < MIN_RECORDING_S ? 'is too short to analyse' : 'has no ECG that can be analysed';
  const length = Number(durationS.toFixed(1));
  return new InputError(`${path}: the recording of ${length} s ${cause}; check --lead, --fs and --unit`);
}
