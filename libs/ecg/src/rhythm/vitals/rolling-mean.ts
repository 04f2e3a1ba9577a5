import type { Memo } from '../../snapshot/memo';

const BUCKETS = 30;

/** A weighted mean over the last `windowS`, to within a thirtieth of it, in fixed memory. */
export class RollingMean {
  /** For each past bucket, its sum of values and then its sum of weights. */
  private readonly past = new Float64Array(2 * BUCKETS);
  private readonly bucketS: number;
  /** Where bucket 0 starts: in an earlier stream, after a restore. */
  private originS = 0;
  private bucket = 0;
  private sum = 0;
  private weight = 0;
  private pastSum = 0;
  private pastWeight = 0;

  constructor(
    windowS: number,
    private readonly minWeight: number,
  ) {
    this.bucketS = windowS / BUCKETS;
  }

  add(value: number, weight = 1): void {
    this.sum += value * weight;
    this.weight += weight;
  }

  /** Null until the weights add up to `minWeight`. */
  at(nowS: number): number | null {
    const bucket = Math.floor((nowS - this.originS) / this.bucketS);
    if (bucket > this.bucket) this.moveTo(bucket);
    const weight = this.pastWeight + this.weight;
    return weight < this.minWeight ? null : (this.pastSum + this.sum) / weight;
  }

  remember(memo: Memo): void {
    this.originS = memo.time(this.originS);
    memo.array(this.past);
    this.bucket = memo.number(this.bucket);
    this.sum = memo.number(this.sum);
    this.weight = memo.number(this.weight);
    this.pastSum = memo.number(this.pastSum);
    this.pastWeight = memo.number(this.pastWeight);
  }

  private moveTo(bucket: number): void {
    const { past } = this;
    if (bucket - this.bucket > BUCKETS) this.sum = this.weight = 0;
    for (let old = Math.max(this.bucket, bucket - BUCKETS); old < bucket; old++) {
      past[2 * (old % BUCKETS)] = this.sum;
      past[2 * (old % BUCKETS) + 1] = this.weight;
      this.sum = this.weight = 0;
    }
    this.bucket = bucket;
    // Summed afresh, as subtracting would let rounding errors pile up over days.
    this.pastSum = this.pastWeight = 0;
    for (let i = 0; i < past.length; i += 2) {
      this.pastSum += past[i];
      this.pastWeight += past[i + 1];
    }
  }
}
