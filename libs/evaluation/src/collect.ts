import type { SampleBlock } from '@wardbeat/protocol';
import type { Recording } from '@wardbeat/records';
import { from, type OperatorFunction } from 'rxjs';

/** All that a synchronous analysis emits for a recording. An error is thrown here, not on a later turn. */
export function collect<Result>(
  recording: Pick<Recording, 'blocks'>,
  analysis: OperatorFunction<SampleBlock, Result>,
): Result[] {
  const results: Result[] = [];
  const errors: unknown[] = [];
  from(recording.blocks())
    .pipe(analysis)
    .subscribe({ next: (result) => results.push(result), error: (error: unknown) => errors.push(error) });
  if (errors.length > 0) throw errors[0];
  return results;
}
