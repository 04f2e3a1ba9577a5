import { MAX_FEATURES } from '../kernels/layout';

/**
 * The input of a model. Features are put in one after another, always in the same order, each with its
 * name. The analysis ignores the names, at no cost; training takes them down with a `NamedFeatureRow`.
 */
export class FeatureRow {
  readonly values = new Float32Array(MAX_FEATURES);
  count = 0;

  clear(): void {
    this.count = 0;
  }

  startGroup(_group: string): void {}

  put(_name: string, value: number): void {
    this.values[this.count++] = value;
  }

  /** Puts the features from position `from` on once more, as another group. */
  repeatAs(_group: string, from: number): void {
    const { values, count } = this;
    for (let index = from; index < count; index++) values[count + index - from] = values[index];
    this.count += count - from;
  }
}

/** A row that also takes down the full names, `group.name`, while it is filled for the first time. */
export class NamedFeatureRow extends FeatureRow {
  readonly names: string[] = [];
  private group = '';

  override startGroup(group: string): void {
    this.group = group;
  }

  override put(name: string, value: number): void {
    if (this.count === this.names.length) this.names.push(`${this.group}.${name}`);
    super.put(name, value);
  }

  override repeatAs(group: string, from: number): void {
    const { names } = this;
    if (this.count === names.length)
      names.push(...names.slice(from).map((name) => name.replace(this.group, group)));
    super.repeatAs(group, from);
  }
}
