const MAX_VALUE = 2047;

/** Counts whole numbers from 0, in fixed memory. Those beyond `MAX_VALUE` count as that. */
export class Histogram {
  private readonly counts = new Int32Array(MAX_VALUE + 1);
  private total = 0;

  add(value: number | undefined): void {
    if (value === undefined) return;
    this.counts[Math.max(0, Math.min(MAX_VALUE, value))]++;
    this.total++;
  }

  get median(): number | undefined {
    let toGo = this.total / 2;
    return this.total === 0 ? undefined : this.counts.findIndex((count) => (toGo -= count) <= 0);
  }
}
