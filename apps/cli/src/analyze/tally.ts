/** Counts by key, in place of the events themselves, so that a day takes no more memory than a minute. */
export class Tally<Key> extends Map<Key, number> {
  add(key: Key, amount = 1): void {
    this.set(key, (this.get(key) ?? 0) + amount);
  }

  get total(): number {
    return [...this.values()].reduce((sum, amount) => sum + amount, 0);
  }

  largestFirst(): [Key, number][] {
    return [...this].sort(([, a], [, b]) => b - a);
  }
}
