/* Boosted trees and a network, in the layouts that `compiled-models.ts` gives them. */
import { LANES, MAX_FEATURES, TREES_PER_WALK } from '../src/kernels/layout';
import { add, all, fourAt, from, mul, oneAt, setFour, setOne, sub, total } from './floats';

const NODE_BYTES = 8;

const INPUTS = memory.data(4 * (MAX_FEATURES + LANES), 16);

/** Adds trees to `bias` until the sum is beyond `certainAt` either way. */
export function sumTrees(
  features: usize,
  trees: usize,
  count: i32,
  depth: i32,
  bias: f64,
  certainAt: f64,
): f64 {
  const treeBytes = NODE_BYTES << (depth + 1);
  const end = trees + count * treeBytes;
  let sum = bias;
  for (let first = trees; first < end; first += TREES_PER_WALK * treeBytes) {
    const second = first + treeBytes;
    const third = second + treeBytes;
    const fourth = third + treeBytes;
    let a = 1;
    let b = 1;
    let c = 1;
    let d = 1;
    for (let level = 0; level < depth; level++) {
      a = childOf(first, a, features);
      b = childOf(second, b, features);
      c = childOf(third, c, features);
      d = childOf(fourth, d, features);
    }
    sum += f64(valueOf(first, a)) + valueOf(second, b) + valueOf(third, c) + valueOf(fourth, d);
    if (abs(sum) > certainAt) break;
  }
  return sum;
}

function valueOf(tree: usize, node: i32): f32 {
  return load<f32>(tree + node * NODE_BYTES);
}

function childOf(tree: usize, node: i32, features: usize): i32 {
  const feature = load<f32>(features + load<usize>(tree + node * NODE_BYTES, 4));
  return 2 * node + i32(feature > valueOf(tree, node));
}

/**
 * The log odds by one layer of rectified units. The network is rows of `stride` floats: the centres of the
 * features, their spreads, and for each unit its weights and bias; then the weights and bias of the output.
 */
export function runNetwork(
  features: usize,
  network: usize,
  featureCount: i32,
  stride: i32,
  unitCount: i32,
  scaledLimit: f32,
): f64 {
  for (let index = 0; index < featureCount; index += LANES) {
    const offsets = sub(fourAt(features, index), fourAt(network, index));
    const spreads = add(fourAt(network, stride + index), mul(f32x4.abs(offsets), all(1 / scaledLimit)));
    const scaled = f32x4.div(offsets, spreads);
    setFour(INPUTS, index, v128.and(scaled, f32x4.eq(scaled, scaled)));
  }
  for (let index = featureCount; index < stride; index++) setOne(INPUTS, index, 1);

  const outputWeights = from(network, (2 + unitCount) * stride);
  let logOdds = f64(oneAt(outputWeights, unitCount));
  for (let unit = 0; unit < unitCount; unit++) {
    const weights = from(network, (2 + unit) * stride);
    let sums = all(0);
    for (let index = 0; index < stride; index += LANES) {
      sums = add(sums, mul(fourAt(weights, index), fourAt(INPUTS, index)));
    }
    const activity = f32x4.extract_lane(f32x4.pmax(all(0), all(total(sums))), 0);
    logOdds += oneAt(outputWeights, unit) * activity;
  }
  return logOdds;
}
