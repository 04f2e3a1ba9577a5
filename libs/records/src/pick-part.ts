import { InputError } from '@wardbeat/protocol';

export const MAX_RECORDINGS_IN_FILE = 2000;

/** The index of the recording that `part` names, in a file that holds `count` of them. */
export function pickPart(count: number, part: number | undefined): number {
  if (count > MAX_RECORDINGS_IN_FILE) {
    throw new InputError(`the file holds over ${MAX_RECORDINGS_IN_FILE} recordings; split it`);
  }
  if (part === undefined ? count === 1 : part <= count) return (part ?? 1) - 1;
  throw noSuchPart(count);
}

export function noSuchPart(count: number): InputError {
  return new InputError(
    count === 1
      ? 'the file holds only one recording'
      : `the file holds ${count} recordings; put #1 to #${count} after its name to choose one`,
  );
}
