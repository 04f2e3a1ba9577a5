import { type Dataset, datasetOf, type Example } from '@wardbeat/learn';
import { extractFeatures, type Method, type Observation } from '@wardbeat/methods';
import { collect } from '../collect';
import type { Labelling } from './labelling';
import { ALL_RECORDS, type MitdbRecord } from './mitdb';

/** Is told each step as it begins. */
export type Progress = (step: string) => void;

/** A beat or window with its class by the annotations. */
export interface LabelledExample extends Example {
  readonly record: string;
  readonly t: number;
}

export function observe({ recording }: MitdbRecord, method: Method): Observation[] {
  return collect(recording, extractFeatures(method));
}

export function featuresStep(record: string, doneCount: number): string {
  return `features of record ${record} (${doneCount + 1} of up to ${ALL_RECORDS.length})`;
}

/** MIT-BIH as one method sees it: through its live operator, with its own detections. Each record is read once. */
export class Corpus {
  readonly method: Method;
  private readonly observed: Map<string, Observation[]>;

  constructor(
    readonly records: Record<string, MitdbRecord>,
    private readonly study: { readonly method: Method; readonly labelling: Labelling },
    private readonly progress: Progress,
    observedAhead: Record<string, Observation[]> = {},
  ) {
    this.observed = new Map(Object.entries(observedAhead));
    this.method = study.method;
  }

  observations(record: string): Observation[] {
    let observations = this.observed.get(record);
    if (!observations) {
      this.progress(featuresStep(record, this.observed.size));
      observations = observe(this.records[record], this.method);
      this.observed.set(record, observations);
    }
    return observations;
  }

  /** Those of the record's beats or windows that belong to one of the method's classes. */
  examples(record: string): LabelledExample[] {
    const classes: readonly (string | undefined)[] = this.method.classes;
    const observations = this.observations(record);
    const names = this.study.labelling.byReference(
      this.records[record],
      observations.map(({ t }) => t),
    );
    return observations
      .map(({ t, features }, index) => ({ record, t, features, label: classes.indexOf(names[index]) }))
      .filter(({ label }) => label >= 0);
  }

  /** Each class from its own records, as the beat papers do it. */
  examplesByClass(recordsOfClass: Record<string, readonly string[]>): LabelledExample[] {
    return this.method.classes.flatMap((name, label) =>
      recordsOfClass[name]
        .flatMap((record) => this.examples(record))
        .filter((example) => example.label === label),
    );
  }

  dataset(examples: readonly Example[]): Dataset {
    return datasetOf(examples, this.method.classes.length);
  }
}
