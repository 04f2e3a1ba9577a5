import { type AnalysisOptions, analyzeEcg } from '@wardbeat/pipeline';
import { type AnalysisEvent, InputError, type SampleBlock } from '@wardbeat/protocol';
import type { OperatorFunction } from 'rxjs';
import type { LiveSnapshot } from '../store/segments/segment';

/** `analyzeEcg` for a stream that begins at `originMs`. It carries on from the snapshot, unless that is refused. */
export function analyzeFrom(
  saved: LiveSnapshot | undefined,
  originMs: number,
  options: AnalysisOptions,
  onRefused: (cause: string) => void,
): OperatorFunction<SampleBlock, AnalysisEvent> {
  if (!saved) return analyzeEcg(options);
  try {
    return analyzeEcg({ ...options, snapshot: { t: (saved.takenAt - originMs) / 1000, bytes: saved.bytes } });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onRefused(error.message);
    return analyzeEcg(options);
  }
}
