import { median } from '@wardbeat/dsp';
import type { Complex } from '../detection/complex';
import type { Shape } from '../shapes/shape';
import { ANALYSIS_RATE_HZ } from '../ticks';

const MAX_COMPLEXES = 8;
const MAX_AGE_SAMPLES = 8 * ANALYSIS_RATE_HZ;
const LONGEST_RR_S = 4;

/** The latest complexes since the patient's normal beat was last seen, oldest first. */
export class RecentComplexes {
  readonly all: Complex[] = [];
  /** How many have come since, those that have left the list too. */
  count = 0;

  add(complex: Complex): void {
    const { all } = this;
    all.push(complex);
    this.count++;
    while (all.length > MAX_COMPLEXES || complex.sample - all[0].sample > MAX_AGE_SAMPLES) all.shift();
  }

  clear(): void {
    if (this.count > 0) this.all.length = this.count = 0;
  }

  /** The known intervals. That before the first complex is left out, as it is a coupling interval. */
  intervalsS(): number[] {
    return this.all.flatMap(({ rrS }, index) => (rrS !== null && index > 0 ? [rrS] : []));
  }

  usualRrS(): number {
    const intervalsS = this.intervalsS();
    return Math.min(LONGEST_RR_S, intervalsS.length > 0 ? median(intervalsS) : (this.all[0].rrS ?? Infinity));
  }

  withShape(shape: Shape): Complex[] {
    return this.all.filter((complex) => complex.shape === shape);
  }

  /** Those of the commonest shape; of two, the one that came last. */
  typical(): Complex[] {
    return this.all
      .map(({ shape }) => this.withShape(shape))
      .reduce((most, alike) => (alike.length >= most.length ? alike : most));
  }
}
