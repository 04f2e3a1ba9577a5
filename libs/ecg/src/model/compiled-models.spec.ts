import { BoostedTrees, Network, readModelFile, Random, shippedModelPath } from '@wardbeat/learn';
import { describe, expect, it } from 'vitest';
import { CompiledNetwork, CompiledTrees, loadRow } from './compiled-models';
import { FeatureRow } from './feature-row';
import { BEAT_MODEL_KIND, type BeatModelJson } from './trained-model';

const { trees, networks } = readModelFile<BeatModelJson>(shippedModelPath('beats'), BEAT_MODEL_KIND).model;

/** Rows around the usual values, now and then with one that is not finite. Each is loaded as it is given. */
function* rows() {
  const { centres, spreads } = networks.ventricular;
  const random = new Random(1);
  for (let count = 0; count < 200; count++) {
    const row = new FeatureRow();
    centres.forEach((centre, feature) => row.put('', centre + 6 * spreads[feature] * (random.next() - 0.5)));
    row.values[count % row.values.length] = [NaN, Infinity, 0][count % 3];
    loadRow(row);
    yield row.values;
  }
}

describe('compiled models', () => {
  it.each(
    Object.entries({
      ...trees,
      odd: { depth: 1, bias: 1, splitFeatures: [2], thresholds: [1], leaves: [3, 4] },
    }),
  )('give the very sums of the %s trees', (_, json) => {
    const [compiled, plain] = [new CompiledTrees(json), new BoostedTrees(json)];
    for (const values of rows()) {
      expect([compiled.logOdds(Infinity), compiled.logOdds(2)]).toEqual([
        plain.logOdds(values),
        plain.logOdds(values, 2),
      ]);
    }
  });

  it.each(Object.entries(networks))('give the answers of the %s network', (_, json) => {
    const [compiled, plain] = [new CompiledNetwork(json), new Network(json)];
    for (const values of rows()) expect(compiled.logOdds()).toBeCloseTo(plain.logOdds(values), 3);
  });

  it('refuse a damaged file', () => {
    const { qrs } = trees;
    expect(() => new CompiledTrees({ ...qrs, leaves: qrs.leaves.slice(1) })).toThrow(
      'trees are not complete',
    );
    expect(() => new CompiledTrees({ ...qrs, splitFeatures: qrs.splitFeatures.with(0, 1e6) })).toThrow(
      'a feature that does not exist',
    );
    expect(() => new CompiledNetwork({ ...networks.ventricular, weights: [1, 2] })).toThrow(
      'do not fit its features',
    );
  });
});
