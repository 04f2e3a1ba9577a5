import type { BoostedTreesJson } from '@wardbeat/learn';
import { CompiledTrees, loadRow } from './compiled-models';
import type { NamedFeatureRow } from './feature-row';

/** Gives the log odds for a row of features, which describes the signal around `atS`. */
export type Judge = (row: NamedFeatureRow, atS: number) => number;

export function judgeOf(json: BoostedTreesJson): Judge {
  const trees = new CompiledTrees(json);
  return (row) => {
    loadRow(row);
    return trees.logOdds(Infinity);
  };
}
