import type { BeatModel } from '@wardbeat/ecg';
import { analyzeEcg, rehearse } from '@wardbeat/pipeline';
import { type AnalysisEvent, blockEndS, type MethodId, type SampleBlock } from '@wardbeat/protocol';
import type { Recording } from '@wardbeat/records';
import { Subject } from 'rxjs';

export interface AnalysisFlags {
  method?: MethodId;
  model?: BeatModel;
  vitals?: boolean;
}

const LONG_RECORDING_S = 600;

/**
 * Runs the pipeline over a recording, and gives the events of each block with the time at which it ends.
 * The next block is read only when they have been taken, so a slow reader of the output costs no memory.
 */
export function* analyzeRecording(
  recording: Recording,
  { method, model, vitals }: AnalysisFlags,
): Generator<{ events: AnalysisEvent[]; endS: number }> {
  if ((recording.durationS ?? 0) > LONG_RECORDING_S) rehearse({ model, vitals });
  const blocks$ = new Subject<SampleBlock>();
  const pending: AnalysisEvent[] = [];
  let failure: unknown;
  blocks$.pipe(analyzeEcg({ methods: method && [method], model, vitals })).subscribe({
    next: (event) => pending.push(event),
    error: (error: unknown) => (failure = error),
  });
  const takeEvents = (): AnalysisEvent[] => {
    if (failure) throw failure;
    return pending.splice(0);
  };

  let endS = 0;
  for (const block of recording.blocks()) {
    blocks$.next(block);
    endS = blockEndS(block);
    yield { events: takeEvents(), endS };
  }
  blocks$.complete();
  yield { events: takeEvents(), endS };
}
