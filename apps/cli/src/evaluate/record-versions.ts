import {
  type Recall,
  STRESS_LEVELS_DB,
  type TestRecord,
  testRecord,
  type TestSetup,
  withNoiseStress,
} from '@wardbeat/evaluation';
import { openRecording } from '@wardbeat/records';
import { openWithOptions, type RecordingFlags } from '../recording-options';

export interface VersionFlags extends RecordingFlags {
  noise?: string;
  snr?: number;
}

/** The record as it is, or once for each level of noise. */
export function versionsOf(
  path: string,
  flags: VersionFlags,
  setup: TestSetup,
  recall: Recall,
  onWarning: (message: string) => void,
): TestRecord[] {
  const clean = testRecord(path, openWithOptions(path, flags, onWarning), setup, recall);
  if (!flags.noise) return [clean];
  const noise = openRecording(flags.noise);
  return (flags.snr === undefined ? STRESS_LEVELS_DB : [flags.snr]).map((snrDb) => ({
    ...testRecord(
      path,
      withNoiseStress(clean.recording, clean.reference, noise, snrDb),
      setup,
      (step, compute) => recall(`${step} at ${snrDb} dB`, compute),
    ),
    withoutNoise: clean,
  }));
}
