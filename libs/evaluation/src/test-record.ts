import { analyzeEcg, type AnalysisOptions } from '@wardbeat/pipeline';
import { type AnalysisEvent, InputError, type SampleBlock } from '@wardbeat/protocol';
import { readAnnotations, type Recording } from '@wardbeat/records';
import { existsSync } from 'node:fs';
import type { Span } from './beats/pairing';
import { collect } from './collect';
import type { TestRecord } from './scorer';

/** Gives the result of a costly step, which `compute` makes unless it is at hand. `step` is unique within the record. */
export type Recall = <Result>(step: string, compute: () => Result) => Result;

const COMPUTE_NOW: Recall = (_step, compute) => compute();

export interface TestSetup extends AnalysisOptions {
  /** The extension of the reference annotations. */
  annotator?: string;
  /** Told why a record's signal cannot be read. Some databases, such as afdb, are used without theirs. */
  onNoSignal?: (cause: string) => void;
}

function canReadSignal(recording: Recording, onNoSignal?: (cause: string) => void): boolean {
  try {
    const [firstBlock] = recording.blocks();
    return firstBlock !== undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onNoSignal?.(error.message);
    return false;
  }
}

export function testRecord(
  path: string,
  recording: Recording,
  setup: TestSetup = {},
  recall = COMPUTE_NOW,
): TestRecord {
  const { annotator = 'atr', onNoSignal } = setup;
  let events: AnalysisEvent[] | undefined;
  return {
    path,
    recording,
    hasSignal: recall('signal', () => canReadSignal(recording, onNoSignal)),
    reference: existsSync(`${path}.${annotator}`) ? readAnnotations(path, annotator) : [],
    events: () => (events ??= recall('events', () => collect(recording, analyzeEcg(setup)))),
    coldStart: (stretch) => {
      const events = recall(`from ${stretch.fromS} to ${stretch.toS}`, () =>
        collect({ blocks: () => cutOut(recording.blocks(), stretch) }, analyzeEcg(setup)),
      );
      return events.map((event) => delayed(event, stretch.fromS));
    },
  };
}

/** The stretch as a stream of its own, which starts at 0. */
function* cutOut(blocks: Iterable<SampleBlock>, { fromS, toS }: Span): Generator<SampleBlock> {
  for (const block of blocks) {
    if (block.startS >= toS) return;
    const [from, to] = [fromS, toS].map((t) => Math.max(0, Math.round((t - block.startS) * block.rateHz)));
    if (from >= block.samplesMv[0].length) continue;
    const startS = Math.max(0, block.startS + from / block.rateHz - fromS);
    yield { ...block, startS, samplesMv: block.samplesMv.map((lead) => lead.subarray(from, to)) };
  }
}

function delayed(event: AnalysisEvent, byS: number): AnalysisEvent {
  const t = event.t + byS;
  return event.type === 'alarm' ? { ...event, t, onset: event.onset + byS } : { ...event, t };
}
