import type { Warn } from '../signal-file';
import { type Clock, GAP_STEPS } from './clock';

const DAY_S = 86_400;
/** A device's true rate wanders by a percent or two, and its times are rounded or late. */
const MAX_DRIFT_SHARE = 0.03;
const MAX_DRIFT_STEPS = 2;
const MAX_DRIFT_SAMPLES = 50;

/** Gives each row its sample number. Rows are consecutive samples, unless the time leaps forward. */
export class Timeline {
  private nextSample = 0;
  private originTicks = NaN;
  private lastTicks = NaN;
  private rowsAtLastTicks = 0;
  private hasWarned = false;
  private readonly dayTicks: number;

  constructor(
    private readonly clock: Clock,
    private readonly warn: Warn,
  ) {
    this.dayTicks = DAY_S / (clock.secondsPerTick ?? 0);
  }

  /** `stated` is NaN for a row that states no time. */
  sampleOf(stated: number, line: number): number {
    const ticks = this.unwrapped(stated);
    if (!Number.isNaN(ticks) && ticks !== this.lastTicks) {
      this.follow(ticks, line);
      this.lastTicks = ticks;
      this.rowsAtLastTicks = 0;
    }
    this.rowsAtLastTicks++;
    return this.nextSample++;
  }

  private unwrapped(ticks: number): number {
    const { wrapTicks } = this.clock;
    if (!wrapTicks || Number.isNaN(this.lastTicks)) return ticks;
    return ticks + wrapTicks * Math.ceil((this.lastTicks - ticks) / wrapTicks);
  }

  private follow(ticks: number, line: number): void {
    const { ticksPerSample, largestStep } = this.clock;
    const step = ticks - this.lastTicks;
    const explained = Math.max(largestStep, GAP_STEPS * this.rowsAtLastTicks * ticksPerSample);
    if (Math.abs(step) <= explained) return this.checkDrift(ticks, line);

    if (step > 0 && step < this.dayTicks) {
      this.nextSample = Math.max(this.nextSample, Math.round((ticks - this.originTicks) / ticksPerSample));
      return;
    }
    const passedMidnight = Math.abs(step + this.dayTicks) <= explained;
    if (!Number.isNaN(step) && !passedMidnight) {
      const change = step < 0 ? 'goes back' : 'leaps over a day';
      this.warnOnce(`the time ${change} at line ${line}; the rows are read on in order`);
    }
    this.originTicks = ticks - this.nextSample * ticksPerSample;
  }

  /** Rows are taken as evenly spaced, which would hide a change of rate or rows that are repeated. */
  private checkDrift(ticks: number, line: number): void {
    const { ticksPerSample, largestStep } = this.clock;
    const countedTicks = this.nextSample * ticksPerSample;
    const driftTicks = Math.abs(ticks - this.originTicks - countedTicks);
    const allowedTicks =
      MAX_DRIFT_STEPS * largestStep + MAX_DRIFT_SAMPLES * ticksPerSample + MAX_DRIFT_SHARE * countedTicks;
    if (driftTicks <= allowedTicks) return;
    this.warnOnce(`by line ${line} the times no longer fit the rate; if it changes, split the file there`);
  }

  private warnOnce(message: string): void {
    if (!this.hasWarned) this.warn(message);
    this.hasWarned = true;
  }
}
