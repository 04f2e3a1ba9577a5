/* `BoostedTrees` and `Network` as the kernels run them. Both judge the row that was last loaded. */
import { type BoostedTreesJson, type NetworkJson, SCALED_LIMIT } from '@wardbeat/learn';
import { InputError } from '@wardbeat/protocol';
import { Arena, Floats } from '../kernels/arena';
import { type Address, floatsAt, kernels, memory } from '../kernels/kernels';
import { FLOAT_BYTES, LANES, MAX_FEATURES, TREES_PER_WALK } from '../kernels/layout';
import type { FeatureRow } from './feature-row';

const { at: FEATURES, values: features } = new Floats(MAX_FEATURES);

export function loadRow(row: FeatureRow): void {
  features.set(row.values);
}

/**
 * A node is its threshold, or for a leaf its value, and then the offset of its feature. Nodes count from 1 within
 * a tree, so that the children of node n are 2n and 2n + 1.
 */
export class CompiledTrees {
  private readonly arena = new Arena();
  private readonly at: Address;
  private readonly count: number;
  private readonly depth: number;
  private readonly bias: number;

  constructor(json: BoostedTreesJson) {
    const { depth, splitFeatures, thresholds, leaves } = checkedTrees(json);
    const leafCount = 1 << depth;
    const treeCount = leaves.length / leafCount;
    this.count = Math.ceil(treeCount / TREES_PER_WALK) * TREES_PER_WALK;
    this.depth = depth;
    this.bias = json.bias;
    const size = 4 * leafCount * this.count;
    this.at = this.arena.allocate(size * FLOAT_BYTES);
    const values = floatsAt(this.at, size);
    const offsets = new Int32Array(memory.buffer, this.at, size);
    for (let tree = 0, split = 0; tree < treeCount; tree++) {
      const start = 4 * leafCount * tree;
      for (let node = 1; node < leafCount; node++, split++) {
        values[start + 2 * node] = thresholds[split];
        offsets[start + 2 * node + 1] = splitFeatures[split] * FLOAT_BYTES;
      }
      for (let leaf = 0; leaf < leafCount; leaf++) {
        values[start + 2 * (leafCount + leaf)] = leaves[tree * leafCount + leaf];
      }
    }
  }

  /** Stops early once the sum is beyond `certainAt` either way, which spares most trees on easy rows. */
  logOdds(certainAt: number): number {
    return kernels.sumTrees(FEATURES, this.at, this.count, this.depth, this.bias, certainAt);
  }
}

export class CompiledNetwork {
  private readonly arena = new Arena();
  private readonly at: Address;
  private readonly featureCount: number;
  private readonly unitCount: number;
  /** The floats in a row: the features and a bias, filled up to whole vectors. */
  private readonly stride: number;

  constructor({ centres, spreads, weights }: NetworkJson) {
    const featureCount = (this.featureCount = centres.length);
    const unitCount = (this.unitCount = (weights.length - 1) / (featureCount + 2));
    if (featureCount > MAX_FEATURES || spreads.length !== featureCount || !Number.isInteger(unitCount)) {
      throw new InputError('the model is damaged: the weights of a network do not fit its features');
    }
    const stride = (this.stride = Math.ceil((featureCount + 1) / LANES) * LANES);
    const size = (2 + unitCount) * stride + unitCount + 1;
    this.at = this.arena.allocate(size * FLOAT_BYTES);
    const rows = floatsAt(this.at, size);
    rows.set(centres);
    rows.set(spreads, stride);
    for (let unit = 0; unit <= unitCount; unit++) {
      const start = unit * (featureCount + 1);
      rows.set(
        weights.slice(start, unit < unitCount ? start + featureCount + 1 : undefined),
        (2 + unit) * stride,
      );
    }
  }

  logOdds(): number {
    return kernels.runNetwork(
      FEATURES,
      this.at,
      this.featureCount,
      this.stride,
      this.unitCount,
      SCALED_LIMIT,
    );
  }
}

/** The kernels trust their addresses, so a file must not send them outside a tree or a row. */
function checkedTrees(json: BoostedTreesJson): BoostedTreesJson {
  const { depth, splitFeatures, leaves } = json;
  const treeCount = leaves.length / 2 ** depth;
  const isWhole = Number.isInteger(depth) && depth >= 0 && Number.isInteger(treeCount);
  if (!isWhole || splitFeatures.length !== leaves.length - treeCount) {
    throw new InputError('the model is damaged: its trees are not complete');
  }
  if (!splitFeatures.every((feature) => feature >= 0 && feature < MAX_FEATURES)) {
    throw new InputError('the model is damaged: a tree asks for a feature that does not exist');
  }
  return json;
}
