/* What every thread does, the main one too: take the next task, and report on it piece by piece. */
import { InputError } from '@wardbeat/protocol';

/** Does one task. Its pieces must survive `structuredClone`, and it must not print. */
export type Work<Task, Piece> = (task: Task) => Iterable<Piece>;

/** A clone of an error has lost its class and its fields. */
interface Failure {
  error: unknown;
  isInputError: boolean;
  fields: object;
}

export type TaskReport<Piece> = { index: number } & (
  { type: 'piece'; piece: Piece } | { type: 'end'; failure?: Failure }
);

/** `takenCount` is shared by the threads, so each task goes to the first that is free. */
export function* reportsOn<Task, Piece>(
  tasks: readonly Task[],
  takenCount: Int32Array,
  work: Work<Task, Piece>,
): Generator<TaskReport<Piece>, void> {
  for (let index; (index = Atomics.add(takenCount, 0, 1)) < tasks.length;) {
    try {
      for (const piece of work(tasks[index])) yield { index, type: 'piece', piece };
      yield { index, type: 'end' };
    } catch (error) {
      const failure = { error, isInputError: error instanceof InputError, fields: { ...(error as object) } };
      yield { index, type: 'end', failure };
    }
  }
}

export function errorOf({ error, isInputError, fields }: Failure): unknown {
  if (!(error instanceof Error)) return error;
  return isInputError ? new InputError(error.message) : Object.assign(error, fields);
}

export function sharedCount(initial: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)).fill(initial);
}
