/** A few numbers and their median, in room that is used again: a new typed array costs more than sorting them. */
export class SortedValues {
  count = 0;
  private readonly values: Float64Array;

  constructor(most: number) {
    this.values = new Float64Array(most);
  }

  /** There must be at least one value. */
  get median(): number {
    return (this.values[(this.count - 1) >> 1] + this.values[this.count >> 1]) / 2;
  }

  clear(): void {
    this.count = 0;
  }

  add(value: number): void {
    const { values } = this;
    let place = this.count++;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}
