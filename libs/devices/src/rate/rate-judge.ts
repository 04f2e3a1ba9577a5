/** A device's true rate over its stated one, in one stretch of time. */
export interface RateWindow {
  readonly ratio: number;
  /** NaN without a `t`. */
  readonly byTime: number;
  readonly byArrival: number;
  readonly lengthMs: number;
  /** How far the network may have moved each of its ends. */
  readonly jitterMs: number;
}

/** `doubtful` is the time between the first sign of a wrong rate and the verdict. */
export type RateStatus = 'untested' | 'right' | 'doubtful' | 'wrong';

export const MAX_RATE_ERROR = 0.05;
const CLEARING_ERROR = 0.04;
const [SLIGHT_ERROR, GROSS_ERROR] = [0.07, 0.15];
const VERDICT_MS = 12_000;
const MIN_WINDOWS = 3;
/** A silence makes one long window, which is no more evidence than any other. */
const MAX_WEIGHT_MS = 5000;
/** A sampling rate is steady, and a network's troubles are not. */
const MAX_SPREAD = 1.4;
/** Doubt holds alarms back, so it may not last. */
const MAX_DOUBT_MS = 20_000;

export function isNear(value: number, other: number, share: number): boolean {
  return Math.abs(value / other - 1) <= share;
}

/** Decides from the windows of the last twelve seconds, and at least three, whether the stated rate is true. */
export class RateJudge {
  status: RateStatus = 'untested';
  statedHz = NaN;
  /** What speaks against the stated rate, while it is doubtful or wrong. */
  evidence: RateWindow = { ratio: 1, byTime: NaN, byArrival: NaN, lengthMs: 0, jitterMs: 0 };
  wasRight = false;
  private windows: RateWindow[] = [];
  private doubtMs = 0;

  restart(statedHz: number): void {
    Object.assign(this, new RateJudge(), { statedHz });
  }

  /** For a window that says nothing of the rate, such as a burst. What seemed slow before it was only late. */
  pass(): void {
    this.windows.length = 0;
    if (this.status === 'doubtful') this.trust();
  }

  weigh(window: RateWindow, frames: number): void {
    const { windows } = this;
    windows.push(window);
    while (windows.length > MIN_WINDOWS && weightMs(windows) - weightMs(windows, 1) >= VERDICT_MS)
      windows.shift();
    if (this.status === 'right' && isNear(window.ratio, 1, CLEARING_ERROR)) return;

    if (this.status === 'wrong') {
      if (this.areLast(3, GROSS_ERROR) && isNear(pooled(windows.slice(-3)).ratio, 1, CLEARING_ERROR))
        this.status = 'right';
    } else if (!this.convict()) this.suspect(window, frames);
  }

  private convict(): boolean {
    const { windows } = this;
    if (windows.length < MIN_WINDOWS || weightMs(windows) < VERDICT_MS) return false;
    const sorted = windows.toSorted((a, b) => a.ratio - b.ratio);
    const usual = sorted.length > MIN_WINDOWS ? sorted.slice(1, -1) : sorted;
    if (
      !agreeOnError(usual, MAX_RATE_ERROR / 2) ||
      mayBeJitter(pooled(windows)) ||
      [pooled(usual), pooled(windows)].some(({ ratio }) => isNear(ratio, 1, MAX_RATE_ERROR))
    ) {
      return false;
    }
    // A window in which the rate changed would blur the figure.
    const { ratio: median } = sorted[sorted.length >> 1];
    this.evidence = pooled(windows.filter(({ ratio }) => isNear(ratio, median, SLIGHT_ERROR)));
    this.status = 'wrong';
    return true;
  }

  /** A device that has been right is given longer, as any network hiccups. One late frame is no sign either. */
  private suspect(window: RateWindow, frames: number): void {
    const isOff = (count: number, error: number): boolean =>
      this.windows.length >= count && agreeOnError(this.windows.slice(-count), error);
    const count = this.wasRight || frames < 2 ? 2 : 1;
    if (this.status === 'doubtful') {
      this.doubtMs += Math.min(window.lengthMs, MAX_DOUBT_MS / 2);
      if (this.areLast(1, MAX_RATE_ERROR) || this.doubtMs > MAX_DOUBT_MS) this.trust();
    } else if (isOff(count, GROSS_ERROR) || isOff(2 * count, SLIGHT_ERROR)) {
      [this.status, this.evidence, this.doubtMs] = ['doubtful', window, 0];
    } else if (this.areLast(2, MAX_RATE_ERROR)) [this.status, this.wasRight] = ['right', true];
  }

  private trust(): void {
    this.status = this.wasRight ? 'right' : 'untested';
  }

  private areLast(count: number, error: number): boolean {
    return (
      this.windows.length >= count && this.windows.slice(-count).every(({ ratio }) => isNear(ratio, 1, error))
    );
  }
}

function agreeOnError(windows: RateWindow[], error: number): boolean {
  const ratios = windows.map(({ ratio }) => ratio);
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
  return (least > 1 + error || most < 1 - error) && most <= MAX_SPREAD * least;
}

function mayBeJitter({ ratio, lengthMs, jitterMs }: RateWindow): boolean {
  return isNear(ratio, 1, CLEARING_ERROR + jitterMs / lengthMs);
}

function weightMs(windows: RateWindow[], count = windows.length): number {
  let sumMs = 0;
  for (let i = 0; i < count; i++) sumMs += Math.min(windows[i].lengthMs, MAX_WEIGHT_MS);
  return sumMs;
}

function pooled(windows: RateWindow[]): RateWindow {
  const lengthMs = windows.reduce((sum, window) => sum + window.lengthMs, 0);
  const mean = (key: keyof RateWindow): number =>
    windows.reduce((sum, window) => sum + window[key] * window.lengthMs, 0) / lengthMs;
  const jitterMs = Math.max(...windows.map((window) => window.jitterMs));
  return { ratio: mean('ratio'), byTime: mean('byTime'), byArrival: mean('byArrival'), lengthMs, jitterMs };
}
