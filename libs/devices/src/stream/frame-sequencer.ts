import type { FrameFault } from '@wardbeat/protocol';
import type { Arrival, LastFrame } from './arrival';
import { Continuity } from './continuity';
import { isFlat, RecentFrames } from './recent-frames';

export interface SequenceListener {
  /** Each frame of the bed's device as it comes, but no copy. */
  hear(arrival: Arrival, isContested: boolean): void;
  /** The next frame in order, after `gapMs` without signal. */
  place(arrival: Arrival, gapMs: number): void;
  drop(cause: FrameFault, message: string): void;
}

interface Waiting extends Arrival {
  /** How many frames that came after it have been placed. */
  overtaken: number;
}

/** A frame that does not fit waits this long, plus one and a half frames, for those before it. */
const MIN_WAIT_MS = 500;
const MAX_WAIT_MS = 3000;
const MAX_WAITING_FRAMES = 1024;
const MAX_WAITING_SAMPLES = 2 ** 20;
/** A frame that this many others have passed is not early: it is from elsewhere. */
const MAX_OVERTAKEN = 16;
/** This many strays, each soon after the last, are a second device. */
const STRAYS_OF_A_RIVAL = 3;
const STRAY_MEMORY_MS = 5000;

/**
 * Puts one bed's frames in order. A frame that fits passes at once. Any other waits: if the device goes on
 * without it, it is dropped, and if not, the stream jumps to it. Only arrival times decide, never the
 * moment at which `flush` is called.
 */
export class FrameSequencer {
  private readonly recent = new RecentFrames();
  private readonly continuity: Continuity;
  private waiting: Waiting[] = [];
  private strays = 0;
  private lastStrayMs = -Infinity;

  constructor(
    first: Arrival,
    private readonly listener: SequenceListener,
  ) {
    this.continuity = new Continuity(first);
    this.recent.repeats(first.frame);
    listener.hear(first, false);
    listener.place(first, 0);
  }

  /** The frame that was placed last. */
  get last(): LastFrame {
    return this.continuity.last;
  }

  push(arrival: Arrival): void {
    this.flush(arrival.arrivalMs);
    if (arrival.arrivalMs - this.lastStrayMs > STRAY_MEMORY_MS) this.countStrays(0);
    const isNext = this.continuity.fit(arrival) === 'next';
    if (this.recent.repeats(arrival.frame) && !(isNext && isFlat(arrival.frame))) {
      return this.listener.drop('duplicate', 'the frame came twice');
    }
    if (isNext || !this.continuity.isForeign(arrival)) this.listener.hear(arrival, this.continuity.contested);
    if (this.waiting.length > 0 && this.continuity.areCrowded([...this.waiting, arrival])) {
      return [...this.waiting.splice(0), arrival].forEach((each) => this.follow(each));
    }
    if (isNext) {
      if (this.waiting.length > 0 && this.continuity.leadUpTo(this.waiting, arrival))
        this.jumpTo(this.waiting[0]);
      this.follow(arrival);
      if (this.waiting.length > 0) this.settle(this.waiting);
      return;
    }
    this.waiting.push({ ...arrival, overtaken: 0 });
    if (this.continuity.addUp(this.waiting)) this.waiting.splice(0).forEach((each) => this.follow(each));
    while (this.isFull()) this.stopWaiting();
  }

  flush(nowMs: number): void {
    while (this.waiting.length > 0 && nowMs >= this.deadlineMs()) this.stopWaiting();
  }

  private deadlineMs(): number {
    const [{ arrivalMs, durationMs }] = this.waiting;
    const waitMs = this.continuity.contested
      ? MAX_WAIT_MS
      : Math.min(MAX_WAIT_MS, MIN_WAIT_MS + 1.5 * durationMs);
    return Math.max(arrivalMs, this.continuity.lastArrivalMs) + waitMs;
  }

  private isFull(): boolean {
    const samples = this.waiting.reduce(
      (sum, { frame }) => sum + frame.leads.length * frame.samplesMv[0].length,
      0,
    );
    return this.waiting.length > MAX_WAITING_FRAMES || samples > MAX_WAITING_SAMPLES;
  }

  private stopWaiting(): void {
    const { continuity, waiting } = this;
    if (waiting.length === 1 && continuity.isLate(waiting[0])) return this.dropStray(waiting.splice(0)[0]);
    this.jumpTo(this.nearest());
  }

  private jumpTo(chosen: Waiting): void {
    const { continuity, waiting } = this;
    const index = waiting.indexOf(chosen);
    const gapMs = continuity.gapBeforeMs(chosen, waiting.slice(index));
    waiting.splice(index, 1);
    continuity.jumpTo(chosen, gapMs);
    this.listener.place(chosen, gapMs);
    this.settle(waiting.slice(0, index));
  }

  /** The device's own next frame if one is there, or else the first of whatever took its place. */
  private nearest(): Waiting {
    const { continuity, waiting } = this;
    const own = waiting.filter((arrival) => continuity.fit(arrival) !== 'stray');
    if (own.length === 0) return waiting.find((arrival) => !continuity.isLate(arrival)) ?? waiting[0];
    return own.reduce((best, each) =>
      continuity.distanceMs(each) < continuity.distanceMs(best) ? each : best,
    );
  }

  /** Places the waiting frames that now fit. Of those just overtaken, it drops the ones that never will. */
  private settle(overtaken: readonly Waiting[]): void {
    const { continuity } = this;
    const fits = (arrival: Arrival): boolean =>
      continuity.fit(arrival) === 'next' && continuity.clockAllows(arrival);
    for (let index = this.waiting.findIndex(fits); index >= 0; index = this.waiting.findIndex(fits)) {
      this.follow(this.waiting.splice(index, 1)[0]);
    }
    for (const arrival of overtaken) arrival.overtaken++;
    const isHopeless = (arrival: Waiting): boolean =>
      arrival.overtaken > MAX_OVERTAKEN || (arrival.overtaken > 0 && continuity.fit(arrival) === 'stray');
    const hopeless = new Set(this.waiting.filter(isHopeless));
    this.waiting = this.waiting.filter((arrival) => !hopeless.has(arrival));
    hopeless.forEach((arrival) => this.dropStray(arrival));
  }

  private follow(arrival: Arrival): void {
    this.continuity.follow(arrival);
    this.listener.place(arrival, 0);
  }

  private dropStray(arrival: Arrival): void {
    this.lastStrayMs = this.continuity.lastArrivalMs;
    this.countStrays(this.strays + 1);
    if (this.continuity.contested || this.continuity.isForeign(arrival)) {
      this.listener.drop('second-device', 'two devices send to this bed; the first one is kept');
    } else {
      this.listener.drop('late', 'the frame came after the stream had moved on');
    }
  }

  private countStrays(strays: number): void {
    this.strays = strays;
    this.continuity.contested = strays >= STRAYS_OF_A_RIVAL;
  }
}
