import { NamedFeatureRow } from '../../model/feature-row';
import type { Judge } from '../../model/judge';
import { describeIntervals, isSteady } from './rr-features';
import { RrWindow } from './rr-window';

const STEADY_LOG_ODDS = -8;
/** A longer interval is a pause or lost signal. */
const MAX_INTERVAL_S = 3;

const sharedRow = new NamedFeatureRow();

/** The first stage of AF detection, which needs nothing but beat times. */
export class IntervalStage {
  readonly window = new RrWindow();
  /** The features behind the last verdict, unless the rhythm was steady. They last until any bed's next one. */
  readonly row = sharedRow;

  constructor(private readonly judge: Judge) {}

  /** Returns whether a verdict is due. */
  add(beatS: number, intervalS: number, inDoubt: boolean): boolean {
    return intervalS > 0 && intervalS <= MAX_INTERVAL_S && this.window.add(beatS, intervalS, inDoubt);
  }

  /** The log odds of AF in the stretch that `window` stands for. */
  logOdds(): number {
    const { window, row } = this;
    if (isSteady(window.intervalsS, window.count)) return STEADY_LOG_ODDS;
    row.clear();
    describeIntervals(window.intervalsS, window.count, row);
    return this.judge(row, window.toS);
  }
}
