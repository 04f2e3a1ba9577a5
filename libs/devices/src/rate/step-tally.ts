const EXACT_WITHIN = 0.01;
/** Frames were lost if the steps are this close to whole frames on average, and this many are of one frame. */
const MAX_MEAN_MISFIT = 0.2;
const MIN_SINGLE_SHARE = 0.3;
const LONG = 1.5;
const REGULAR_SPREAD = 1.15;

/** Sets the steps of one clock, from frame to frame, against the signal that the frames say they hold. */
export class StepTally {
  clockMs = 0;
  signalMs = 0;
  steps = 0;
  private exactSteps = 0;
  private singleSteps = 0;
  private misfit = 0;
  /** The signal there would be if each step had had the nearest whole number of frames. */
  private roundedSignalMs = 0;
  private least = Infinity;
  private most = 0;

  /** The true rate over the stated one, without the time of lost frames. NaN when there were no steps. */
  get ratio(): number {
    // Whatever lies between frames that follow each other exactly is a gap.
    if (this.exactSteps > 0 && this.exactSteps >= this.steps / 2) return 1;
    const [asSent, rounded] = [this.signalMs / this.clockMs, this.roundedSignalMs / this.clockMs];
    const hasLost =
      Math.abs(rounded - 1) < Math.abs(asSent - 1) &&
      this.most >= LONG &&
      this.singleSteps >= MIN_SINGLE_SHARE * this.steps &&
      this.misfit <= MAX_MEAN_MISFIT * this.steps;
    return hasLost ? rounded : asSent;
  }

  /** As a sampling clock is, and a network is not. */
  get isRegular(): boolean {
    return this.least > 0 && this.most <= REGULAR_SPREAD * this.least;
  }

  /** How far the delay of a frame was seen to change. `clockMs` may be off by as much. */
  get swingMs(): number {
    const usual = this.clockMs / this.signalMs;
    return (Math.max(this.most - usual, usual - this.least) * this.signalMs) / this.steps;
  }

  add(stepMs: number, durationMs: number): void {
    const frames = stepMs / durationMs;
    const whole = Math.round(frames);
    this.steps++;
    this.clockMs += stepMs;
    this.signalMs += durationMs;
    this.roundedSignalMs += whole * durationMs;
    this.misfit += Math.abs(frames - Math.max(1, whole));
    if (whole === 1) this.singleSteps++;
    if (Math.abs(frames - 1) <= EXACT_WITHIN) this.exactSteps++;
    if (frames < this.least) this.least = frames;
    if (frames > this.most) this.most = frames;
  }

  reset(): void {
    this.clockMs = this.signalMs = this.steps = this.exactSteps = this.singleSteps = 0;
    this.misfit = this.roundedSignalMs = this.most = 0;
    this.least = Infinity;
  }
}
