import { InputError, MIN_RATE_HZ } from '@wardbeat/protocol';
import { mvPerUnit, openRecording, type Recording, UNIT_CHOICES } from '@wardbeat/records';
import { type Command, InvalidArgumentError } from 'commander';
import { numberBetween } from './option-parsers';
import { warn } from './warn';

export interface RecordingFlags {
  lead?: string;
  fs?: number;
  unit?: string;
}

const MAX_FILE_RATE_HZ = 100_000;

/** The options of every command that reads recordings. */
export function addRecordingOptions(command: Command): Command {
  return command
    .option('--lead <name|index>', 'read one signal, by name or by number from 0 (default: every ECG lead)')
    .option(
      '--fs <hz>',
      'the sampling rate, where the file has none or a wrong one',
      numberBetween(MIN_RATE_HZ, MAX_FILE_RATE_HZ),
    )
    .option('--unit <unit>', `the unit, where the file has none or a wrong one: ${UNIT_CHOICES}`, parseUnit);
}

/** Opens a recording as the flags say, by default with its warnings on stderr. */
export function openWithOptions(
  path: string,
  { lead, fs, unit }: RecordingFlags,
  onWarning = warn,
): Recording {
  const recording = openRecording(path, { lead, rateHz: fs, unit, warn: onWarning });
  if (recording.rateHz >= MIN_RATE_HZ) return recording;
  throw new InputError(
    `${path}: a rate of ${Number(recording.rateHz.toPrecision(4))} Hz is below the ${MIN_RATE_HZ} Hz that ` +
      'the analysis needs; if the rate is wrong, give --fs',
  );
}

function parseUnit(text: string): string {
  if (mvPerUnit(text) === undefined) throw new InvalidArgumentError(`It must be ${UNIT_CHOICES}.`);
  return text;
}
