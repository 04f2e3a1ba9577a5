/** A network as it is stored. */
export interface NetworkJson {
  /** For each feature: its median, and the spread around that. */
  readonly centres: readonly number[];
  readonly spreads: readonly number[];
  /** For each hidden unit a weight per feature and a bias; then a weight per unit and a bias for the output. */
  readonly weights: readonly number[];
}

/** A scaled feature never gets further than this from 0, so an outlier cannot decide alone. */
export const SCALED_LIMIT = 3;

/** A yes-or-no model: one layer of rectified units on scaled features. `trainNetwork` makes one. */
export class Network {
  readonly weights: Float64Array;
  /** Of the latest row: the scaled features and the hidden units, each followed by a 1 for the bias. */
  readonly inputs: Float64Array;
  readonly hidden: Float64Array;
  private readonly centres: Float64Array;
  private readonly spreads: Float64Array;

  constructor({ centres, spreads, weights }: NetworkJson) {
    this.centres = Float64Array.from(centres);
    this.spreads = Float64Array.from(spreads);
    this.weights = Float64Array.from(weights);
    this.inputs = new Float64Array(centres.length + 1).fill(1);
    this.hidden = new Float64Array((weights.length - 1) / (centres.length + 2) + 1).fill(1);
  }

  logOdds(features: Float32Array): number {
    this.scale(features, 0);
    return this.forward();
  }

  /** Fills `inputs` from the row that starts at `features[start]`. NaN counts as the median. */
  scale(features: Float32Array, start: number): void {
    const { inputs, centres, spreads } = this;
    for (let feature = 0; feature < centres.length; feature++) {
      const offset = features[start + feature] - centres[feature];
      inputs[feature] = offset / (spreads[feature] + Math.abs(offset) / SCALED_LIMIT) || 0;
    }
  }

  /** The log odds for `inputs`. */
  forward(): number {
    const { inputs, hidden, weights } = this;
    const unitCount = hidden.length - 1;
    const outputStart = unitCount * inputs.length;
    let logOdds = weights[outputStart + unitCount];
    for (let unit = 0; unit < unitCount; unit++) {
      hidden[unit] = Math.max(0, weightedSum(weights, unit * inputs.length, inputs));
      logOdds += weights[outputStart + unit] * hidden[unit];
    }
    return logOdds;
  }

  toJSON(): NetworkJson {
    return { centres: [...this.centres], spreads: [...this.spreads], weights: [...this.weights] };
  }
}

/** Four products a turn, so that the additions do not all wait for one another. */
function weightedSum(weights: Float64Array, start: number, inputs: Float64Array): number {
  let sum = 0;
  let index = 0;
  for (; index + 4 <= inputs.length; index += 4) {
    const at = start + index;
    sum +=
      weights[at] * inputs[index] +
      weights[at + 1] * inputs[index + 1] +
      (weights[at + 2] * inputs[index + 2] + weights[at + 3] * inputs[index + 3]);
  }
  for (; index < inputs.length; index++) sum += weights[start + index] * inputs[index];
  return sum;
}
