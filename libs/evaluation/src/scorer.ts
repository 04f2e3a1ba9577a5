import type { AnalysisEvent } from '@wardbeat/protocol';
import type { Annotation, Recording } from '@wardbeat/records';
import type { Span } from './beats/pairing';
import type { ReportPart } from './report';

/** A record under test. Every scorer sees the same one, and the analysis runs once, when first asked for. */
export interface TestRecord {
  /** Without extension. */
  readonly path: string;
  readonly recording: Recording;
  readonly hasSignal: boolean;
  /** The reference annotations; empty when the record has none. */
  readonly reference: readonly Annotation[];
  readonly events: () => readonly AnalysisEvent[];
  /** Of a record to which noise was added: the record as it was. */
  readonly withoutNoise?: TestRecord;
  /** A new analysis of this stretch alone, as if monitoring had begun there. Times are the record's. */
  readonly coldStart: (stretch: Span) => readonly AnalysisEvent[];
}

export interface Score {
  /** The scorer's keys in the JSON output. */
  json: Record<string, unknown>;
  report: ReportPart[];
}

/** Scores one aspect of the analysis, on those records that have a reference for it. */
export interface Scorer {
  add(record: TestRecord): void;
  /** Null when no record had what it needs. */
  score(): Score | null;
}
