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

/** The record as it is, or once for each level of noise. Those come one by one, as each holds its signal. */
export function* versionsOf(
  path: string,
  flags: VersionFlags,
  setup: TestSetup,
  recall: Recall,
  onWarning: (message: string) => void,
): Generator<TestRecord> {
  const clean = testRecord(path, openWithOptions(path, flags, onWarning), setup, recall);
  if (!flags.noise) return yield clean;
  const noise = openRecording(flags.noise);
  for (const snrDb of flags.snr === undefined ? STRESS_LEVELS_DB : [flags.snr]) {
    const noisy = withNoiseStress(clean.recording, clean.reference, noise, snrDb);
    const recallAtLevel: Recall = (step, compute) => recall(`${step} at ${snrDb} dB`, compute);
    yield { ...testRecord(path, noisy, setup, recallAtLevel), withoutNoise: clean };
  }
}
