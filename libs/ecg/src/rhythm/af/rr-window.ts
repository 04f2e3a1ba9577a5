import { RR_WINDOW_INTERVALS } from '../../kernels/layout';

const MIN_INTERVALS = 8;
const STEP_INTERVALS = 4;
/** While the verdict is not in doubt, a full window moves on this many steps at a time, which saves work. */
const SETTLED_STEPS = 2;
/** After a longer break the old intervals say nothing about the present. */
export const MAX_BREAK_S = 15;

/** What a verdict stands for: from the middle of the previous window to the middle of this one. */
export interface Stretch {
  readonly fromS: number;
  readonly toS: number;
  readonly steps: number;
}

/** The latest RR intervals, oldest first. */
export class RrWindow implements Stretch {
  readonly intervalsS = new Float64Array(RR_WINDOW_INTERVALS + SETTLED_STEPS * STEP_INTERVALS);
  count = 0;
  fromS = 0;
  toS = 0;
  steps = 1;
  private readonly endsS = new Float64Array(this.intervalsS.length);

  /** Returns whether a verdict is due. */
  add(endS: number, intervalS: number, inDoubt: boolean): boolean {
    const startS = endS - intervalS;
    if (this.count > 0 && startS - this.endsS[this.count - 1] > MAX_BREAK_S) this.count = 0;
    if (this.count === 0) this.toS = startS;
    this.intervalsS[this.count] = intervalS;
    this.endsS[this.count++] = endS;
    if (this.count < MIN_INTERVALS || this.count % STEP_INTERVALS !== 0) return false;

    const surplus = this.count - RR_WINDOW_INTERVALS;
    this.steps = Math.max(1, surplus / STEP_INTERVALS);
    if (surplus > 0) {
      if (!inDoubt && this.steps < SETTLED_STEPS) return false;
      this.intervalsS.copyWithin(0, surplus);
      this.endsS.copyWithin(0, surplus);
      this.count = RR_WINDOW_INTERVALS;
    }
    this.fromS = this.toS;
    this.toS = this.endsS[this.count / 2];
    return true;
  }
}
