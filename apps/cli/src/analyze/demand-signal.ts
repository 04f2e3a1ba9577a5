import { type AnalysisEvent, InputError } from '@wardbeat/protocol';

/** Less than this need not hold one interval between beats. */
const MIN_RECORDING_S = 2;

/** Something that was read from the signal, as against the word that it could not be read. */
export function isFinding(event: AnalysisEvent): boolean {
  return event.type === 'beat' || (event.type === 'rhythm' && !['noise', 'unknown'].includes(event.rhythm));
}

/** A file that was misread must not pass for one without alarms. */
export function demandSignal(path: string, hasFindings: boolean, durationS: number): void {
  if (hasFindings && durationS >= MIN_RECORDING_S) return;
  const cause = durationS < MIN_RECORDING_S ? 'is too short to analyse' : 'has no ECG that can be analysed';
  const length = Number(durationS.toFixed(1));
  throw new InputError(`${path}: the recording of ${length} s ${cause}; check --lead, --fs and --unit`);
}
