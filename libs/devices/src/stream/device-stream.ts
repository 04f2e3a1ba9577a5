import { type Frame, type FrameFault, type SampleBlock } from '@wardbeat/protocol';
import type { RateJudge } from '../rate/rate-judge';
import { RateMeter } from '../rate/rate-meter';
import { type Arrival, arrivalOf } from './arrival';
import { EpochClock } from './epoch-clock';
import { FrameAllowance, MAX_FRAMES_PER_S } from './frame-allowance';
import { FrameSequencer } from './frame-sequencer';
import { claimedMs, originAt } from './stream-origin';

export type DropListener = (cause: FrameFault, message: string) => void;

/** A lead-off report without samples stands for the time since the frame before, up to this much. */
const MAX_LEAD_OFF_REPORT_MS = 5000;

/**
 * Turns the frames of one bed into blocks on one timeline. Stream time counts samples, and jumps only at a
 * gap. It reads no clock: the same frames with the same arrival times give the same blocks and times.
 */
export class DeviceStream {
  private readonly allowance = new FrameAllowance();
  private readonly meter = new RateMeter();
  private sequencer?: FrameSequencer;
  private clock?: EpochClock;
  private lastArrivalMs = -Infinity;
  /** How far the service's clock has been set back. Waits are timed as if it had run on. */
  private setBackMs = 0;
  private ready: SampleBlock[] | null = null;
  /** Counting whole samples since the last change of rate keeps rounding errors from adding up. */
  private rateSinceS = 0;
  private samplesAtRate = 0;
  private rateHz = NaN;

  /** `startMs` is the time of the first sample, for a caller that knows better than the first frame. */
  constructor(
    private readonly onDrop: DropListener = () => {},
    private readonly startMs?: number,
  ) {}

  /** Whether the device samples as fast as it says. */
  get rate(): RateJudge {
    return this.meter.judge;
  }

  /** Gives the blocks that are now in order: usually just this frame's. */
  push(frame: Frame, arrivalMs: number): SampleBlock[] {
    this.setBackMs = Math.max(this.setBackMs, this.lastArrivalMs - arrivalMs);
    const nowMs = arrivalMs + this.setBackMs;
    if (!this.allowance.take(nowMs)) {
      this.onDrop('too-fast', `the device sends more than ${MAX_FRAMES_PER_S} frames a second`);
      return [];
    }
    const arrival = arrivalOf(
      frame.samplesMv[0].length > 0 ? frame : this.withMissingSamples(frame, nowMs),
      nowMs,
    );
    this.lastArrivalMs = nowMs;
    if (this.sequencer) this.sequencer.push(arrival);
    else
      this.sequencer = new FrameSequencer(arrival, {
        hear: this.meter.hear.bind(this.meter),
        place: this.place.bind(this),
        drop: this.onDrop,
      });
    return this.takeReady();
  }

  /** Gives up waiting for frames that are overdue at `nowMs`. `Infinity` releases everything. */
  flush(nowMs: number): SampleBlock[] {
    this.sequencer?.flush(nowMs + this.setBackMs);
    return this.takeReady();
  }

  /** In whole milliseconds; NaN before the first frame. The answer for a time stays the same for half an hour. */
  toEpochMs(streamS: number): number {
    return Math.round(this.clock?.toEpochMs(streamS) ?? NaN);
  }

  private place(arrival: Arrival, gapMs: number): void {
    const { rateHz, leads, samplesMv, leadOff } = arrival.frame;
    if (rateHz !== this.rateHz) {
      if (this.samplesAtRate > 0) this.rateSinceS += this.samplesAtRate / this.rateHz;
      this.samplesAtRate = 0;
      this.rateHz = rateHz;
    }
    this.clock ??= new EpochClock(originAt(this.startMs ?? claimedMs(arrival), arrival));
    if (gapMs > 0) {
      this.clock.startGap(this.rateSinceS + this.samplesAtRate / rateHz);
      this.samplesAtRate += Math.max(1, Math.round((gapMs * rateHz) / 1000));
    }
    const startS = this.rateSinceS + this.samplesAtRate / rateHz;
    this.samplesAtRate += samplesMv[0].length;
    this.clock.observe(arrival, startS, this.setBackMs);
    const block = { startS, rateHz, leads, samplesMv, leadOff };
    if (this.ready) this.ready.push(block);
    else this.ready = [block];
  }

  private takeReady(): SampleBlock[] {
    const { ready } = this;
    this.ready = null;
    return ready ?? [];
  }

  private withMissingSamples(report: Frame, nowMs: number): Frame {
    const { rateHz, leads } = this.sequencer?.last ?? report;
    const durationMs = Math.min(MAX_LEAD_OFF_REPORT_MS, nowMs - this.lastArrivalMs);
    const missing = new Float32Array(Math.max(1, Math.round((durationMs * rateHz) / 1000))).fill(NaN);
    return { ...report, rateHz, leads, samplesMv: leads.map(() => missing), timeMs: undefined };
  }
}
