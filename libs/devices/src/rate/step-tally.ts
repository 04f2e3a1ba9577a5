/** A step is even when it is this close to one frame, and long when it is nearer to two. */
const EVEN_WITHIN = 0.2;
const LONG = 1.5;
const EXACT_WITHIN = 0.01;
/** Frames were lost if this many still came in step, and few steps were neither even nor long. */
const MIN_EVEN_SHARE = 0.3;
const MAX_ODD_SHARE = 0.25;
const REGULAR_SPREAD = 1.15;

/** Sets the steps of one clock, from frame to frame, against the signal that the frames say they hold. */
export class StepTally {
  clockMs = 0;
  signalMs = 0;
  steps = 0;
  private exactSteps = 0;
  private oddSteps = 0;
  private evenSteps = 0;
  private evenClockMs = 0;
  private evenSignalMs = 0;
  private least = Infinity;
  private most = 0;

  /** The true rate over the stated one, without the time of lost frames. NaN when there were no steps. */
  get ratio(): number {
    // Whatever lies between frames that follow each other exactly is a gap.
    if (this.exactSteps > 0 && this.exactSteps >= this.steps / 2) return 1;
    const whole = this.signalMs / this.clockMs;
    const mayHaveLost =
      this.evenSteps >= MIN_EVEN_SHARE * this.steps && this.oddSteps <= MAX_ODD_SHARE * this.steps;
    return mayHaveLost && this.most >= LONG ? this.evenSignalMs / this.evenClockMs : whole;
  }

  /** As a sampling clock is, and a network is not. */
  get isRegular(): boolean {
    return this.least > 0 && this.most <= REGULAR_SPREAD * this.least;
  }

  add(stepMs: number, durationMs: number): void {
    const frames = stepMs / durationMs;
    this.steps++;
    this.clockMs += stepMs;
    this.signalMs += durationMs;
    if (Math.abs(frames - 1) <= EXACT_WITHIN) this.exactSteps++;
    if (frames < this.least) this.least = frames;
    if (frames > this.most) this.most = frames;
    if (Math.abs(frames - 1) <= EVEN_WITHIN) {
      this.evenSteps++;
      this.evenClockMs += stepMs;
      this.evenSignalMs += durationMs;
    } else if (frames < LONG) this.oddSteps++;
  }

  reset(): void {
    this.clockMs = this.signalMs = this.steps = this.exactSteps = this.oddSteps = 0;
    this.evenSteps = this.evenClockMs = this.evenSignalMs = this.most = 0;
    this.least = Infinity;
  }
}
