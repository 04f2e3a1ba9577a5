import type { NamedFeatureRow } from '@wardbeat/ecg';
import { type BoostedTrees, type BoostingOptions, trainBoostedTrees } from '@wardbeat/learn';

export interface Example {
  readonly patient: string;
  /** The kind of lesson, where a patient gives several. */
  readonly kind: string;
  readonly features: Float32Array;
  readonly positive: boolean;
}

/** Labelled feature rows for one of the rhythm model's judges. */
export class Examples {
  readonly all: Example[] = [];
  names: readonly string[] = [];

  /** A row without an answer is left out. */
  add(patient: string, row: NamedFeatureRow, positive: boolean | undefined, kind = ''): void {
    if (positive === undefined) return;
    this.names = row.names;
    this.all.push({ patient, kind, features: row.values.slice(0, row.count), positive });
  }
}

export interface Fitting extends BoostingOptions {
  /** One patient's rows of one class and kind weigh no more than this many, so that long records do not rule. */
  rowsPerPatient: number;
  /** What a miss costs, where a false find costs 1. */
  positiveWeight?: number;
  /** Features that may only raise, or only lower, the probability. */
  rising?: string[];
  falling?: string[];
  unused?: RegExp;
}

export function fit({ all, names }: Pick<Examples, 'all' | 'names'>, fitting: Fitting): BoostedTrees {
  const { rowsPerPatient, positiveWeight = 1, rising = [], falling = [], unused, ...options } = fitting;
  const keyOf = ({ patient, kind, positive }: Example): string => `${patient} ${kind} ${positive}`;
  const counts = new Map<string, number>();
  const features = new Float32Array(all.length * names.length);
  all.forEach((example, row) => {
    counts.set(keyOf(example), (counts.get(keyOf(example)) ?? 0) + 1);
    features.set(example.features, row * names.length);
  });
  const weightOf = (example: Example): number =>
    Math.min(1, rowsPerPatient / (counts.get(keyOf(example)) ?? 1)) * (example.positive ? positiveWeight : 1);
  return trainBoostedTrees(
    {
      features,
      featureCount: names.length,
      targets: all.map(({ positive }) => Number(positive)),
      weights: all.map(weightOf),
    },
    {
      ...options,
      onlyFeatures: unused ? names.flatMap((name, index) => (unused.test(name) ? [] : [index])) : [],
      trends: names.map((name) => Number(rising.includes(name)) - Number(falling.includes(name))),
    },
  );
}
