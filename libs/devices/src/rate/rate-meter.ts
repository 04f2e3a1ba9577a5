import type { Arrival } from '../stream/arrival';
import { FrameCounter } from '../stream/frame-counter';
import { isNear, MAX_RATE_ERROR, RateJudge } from './rate-judge';
import { StepTally } from './step-tally';

const FIRST_WINDOW_MS = 1000;
/** The first doubt must come before the first heart rate. */
const FIRST_SIGNAL_MS = 2000;
const WINDOW_MS = 2000;
/** A window grows until jitter is this small a share of it, or the error is this many times the jitter. */
const [MAX_JITTER_SHARE, CLEAR_ERROR_IN_JITTERS] = [0.02, 3];
const [GROWTH_MS, MAX_WINDOW_MS] = [500, 15_000];
/** A short window may see little of the jitter, so that of earlier ones is remembered. More than this was a stall. */
const [JITTER_MEMORY, MAX_JITTER_MS] = [0.7, 2000];
/** A counter that leaps further may have started again. */
const MAX_COUNTED_STEP = 8;
/** Signal that comes faster than this is a replay or a burst. A `t` outside these is in another unit. */
const [MIN_RATIO, MAX_RATIO] = [0.01, 4.4];
/** Two measures this close tell the same story. */
const AGREEMENT = 0.15;
/** Less than this is jitter. */
const MIN_BACKLOG_MS = 500;
/** What a device has not made up for after this long at its usual pace was lost. */
const WINDOWS_TO_WRITE_OFF = 3;

/**
 * Measures a device's true sampling rate, by its `t` and by arrival, in windows of two seconds, or longer ones on
 * a poor network. A frame costs a few additions.
 */
export class RateMeter {
  readonly judge = new RateJudge();
  private readonly byTime = new StepTally();
  private readonly byArrival = new StepTally();
  private readonly counter = new FrameCounter();
  private windowMs = FIRST_WINDOW_MS;
  private lastTimeMs = NaN;
  private lastArrivalMs = NaN;
  private lastDurationMs = NaN;
  /** Time that passed without signal. A device may make up for that much without being too fast. */
  private owedMs = 0;
  private windowsOnPace = 0;
  private hasRival = false;
  private isInOrder = true;
  private jitterMs = 0;

  /** Takes each frame as it comes, but no copy. `isContested` says that two devices seem to be sending. */
  hear({ frame, arrivalMs, durationMs }: Arrival, isContested: boolean): void {
    const { byTime, byArrival } = this;
    const { rateHz, seq, timeMs = NaN, leadOff } = frame;
    const step = this.counter.stepTo(seq) ?? 1;
    this.counter.advance(seq);
    this.isInOrder &&= step > 0;
    // To leave out the steps over lost frames would leave out their share of the jitter too.
    const isCounted = step === 1 || (this.isInOrder && step <= MAX_COUNTED_STEP);
    if (rateHz !== this.judge.statedHz) this.restart(rateHz);
    // A report of a loose lead may stand for any length of time.
    else if (isCounted && !leadOff && !Number.isNaN(this.lastArrivalMs)) {
      byArrival.add(arrivalMs - this.lastArrivalMs, step * durationMs);
      if (!Number.isNaN(timeMs - this.lastTimeMs))
        byTime.add(timeMs - this.lastTimeMs, step * this.lastDurationMs);
      this.hasRival ||= isContested;
    }
    this.lastTimeMs = timeMs;
    this.lastArrivalMs = leadOff ? NaN : arrivalMs;
    this.lastDurationMs = durationMs;

    const isFull =
      byArrival.clockMs >= this.windowMs ||
      byArrival.signalMs >=
        (this.windowMs === FIRST_WINDOW_MS ? FIRST_SIGNAL_MS : MAX_RATIO * this.windowMs) ||
      (byTime.clockMs >= this.windowMs && byTime.signalMs >= MIN_RATIO * byTime.clockMs);
    if (!isFull) return;
    const witness = this.betterWitness();
    if (this.isTelling(witness)) this.closeWindow(witness);
    else this.windowMs += GROWTH_MS;
  }

  private isTelling({ ratio, clockMs, swingMs }: StepTally): boolean {
    const jitterMs = Math.max(swingMs, this.jitterMs);
    return (
      Math.max(clockMs, this.windowMs) >= MAX_WINDOW_MS ||
      jitterMs <= MAX_JITTER_SHARE * clockMs ||
      Math.abs(ratio - 1) * clockMs >= CLEAR_ERROR_IN_JITTERS * jitterMs
    );
  }

  private restart(statedHz: number): void {
    this.judge.restart(statedHz);
    this.owedMs = 0;
    this.openWindow(FIRST_WINDOW_MS);
  }

  private openWindow(lengthMs: number): void {
    this.byTime.reset();
    this.byArrival.reset();
    this.hasRival = false;
    this.isInOrder = true;
    this.windowMs = lengthMs;
  }

  private closeWindow(witness: StepTally): void {
    const { byTime, byArrival } = this;
    const { ratio, clockMs, swingMs } = witness;
    this.jitterMs = JITTER_MEMORY * Math.max(this.jitterMs, swingMs <= MAX_JITTER_MS ? swingMs : 0);
    const excessMs = byArrival.signalMs - byArrival.clockMs;
    // A `t` that keeps pace with arrival may be the time of sending.
    const mayBeBacklog =
      this.owedMs > Math.max(MIN_BACKLOG_MS, excessMs / 2) && isNear(ratio, byArrival.ratio, AGREEMENT);
    const isCatchingUp = mayBeBacklog && ratio > 1 + MAX_RATE_ERROR;
    const isOfOneDevice = !this.hasRival || (witness === byTime && byTime.isRegular);
    if (ratio <= MAX_RATIO && isOfOneDevice && !isCatchingUp) {
      this.judge.weigh(
        { ratio, byTime: byTime.ratio, byArrival: byArrival.ratio, lengthMs: clockMs, jitterMs: swingMs },
        witness.steps,
      );
    } else this.judge.pass();
    const isOnPace = isNear(byArrival.signalMs, byArrival.clockMs, MAX_RATE_ERROR);
    this.windowsOnPace = isOnPace ? this.windowsOnPace + 1 : 0;
    this.owedMs = this.windowsOnPace >= WINDOWS_TO_WRITE_OFF ? 0 : Math.max(0, this.owedMs - excessMs);
    this.openWindow(WINDOW_MS);
  }

  /** `t` knows nothing of replays and backlogs, so it is believed unless it is unsound or arrival clears the device. */
  private betterWitness(): StepTally {
    const { byTime, byArrival } = this;
    const [timed, arrived] = [byTime.ratio, byArrival.ratio];
    if (!(timed >= MIN_RATIO && timed <= MAX_RATIO)) return byArrival;
    if (!byTime.isRegular)
      return Math.abs(Math.log(arrived)) < Math.abs(Math.log(timed)) ? byArrival : byTime;
    return isNear(arrived, 1, MAX_RATE_ERROR) && !isNear(timed, 1, AGREEMENT) ? byArrival : byTime;
  }
}
