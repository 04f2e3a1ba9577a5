import { setTimeout as sleep } from 'node:timers/promises';
import type { JsMsg } from '@nats-io/jetstream';
import type { MessageHandler } from '../../devices/frame-source';
import type { Nats } from '../nats/nats';
import { readStream } from '../nats/read-stream';
import { FRAMES_STREAM, partitionSubjects, tickSubject, topicOfFrame } from '../nats/subjects';
import { type FrameCopy, FrameRescue } from './frame-rescue';

const TICK_EVERY_MS = 500;
/** Ticks bunch up on their way, and two owners may be sending them. */
const MIN_ROUND_MS = 400;
const BACK_PRESSURE_MS = 20;

export interface PartitionListener {
  onMessage: MessageHandler;
  /** About twice a second of the log's time. Every frame before that time has been delivered. */
  onRound(timeMs: number): void;
  isBehind(): boolean;
}

/**
 * Reads one partition of the frames. Its owner writes ticks among them, and time passes only as those come
 * back: a replay, or a log that is late, is then never taken for silent devices.
 */
export class PartitionReader {
  private readonly tickSubject: string;
  private readonly startedMs = Date.now();
  private readonly rescue = new FrameRescue(this.startedMs);
  private lastRoundMs = -Infinity;

  constructor(
    private readonly nats: Nats,
    private readonly partition: number,
    private readonly listener: PartitionListener,
  ) {
    this.tickSubject = tickSubject(partition);
  }

  /** From a time of the log, or with null from its start. Resolves after `stop`. */
  async read(fromMs: number | null, stop: AbortSignal): Promise<void> {
    const subjects = partitionSubjects(this.partition);
    const from = fromMs === null ? { seq: 1 } : { timeMs: fromMs };
    const hearing = this.nats.listener.subscribe(subjects, {
      callback: (error, { subject, data }) => {
        if (!error && subject !== this.tickSubject) this.rescue.hear({ subject, data, timeMs: Date.now() });
      },
    });
    const sendTick = (): void => this.nats.connection.publish(this.tickSubject, String(Date.now()));
    const ticker = setInterval(sendTick, TICK_EVERY_MS);
    stop.addEventListener('abort', () => {
      clearInterval(ticker);
      hearing.unsubscribe();
    });
    for await (const message of readStream(this.nats, { stream: FRAMES_STREAM, subjects, from }, stop)) {
      this.take(message);
      while (this.listener.isBehind() && !stop.aborted) await sleep(BACK_PRESSURE_MS);
    }
  }

  private take(message: JsMsg): void {
    const logged = { subject: message.subject, data: message.data, timeMs: message.time.getTime() };
    if (logged.subject === this.tickSubject) {
      this.deliver(this.rescue.lostBy(Number(message.string())));
      return this.finishRound(logged.timeMs);
    }
    // While the partition had no owner there were no ticks.
    if (logged.timeMs < this.startedMs) this.finishRound(logged.timeMs);
    this.deliver([...this.rescue.lostBefore(logged), logged]);
  }

  private deliver(frames: FrameCopy[]): void {
    for (const { subject, data, timeMs } of frames)
      this.listener.onMessage(topicOfFrame(subject), data, timeMs);
  }

  private finishRound(timeMs: number): void {
    if (timeMs - this.lastRoundMs < MIN_ROUND_MS) return;
    this.lastRoundMs = timeMs;
    this.listener.onRound(timeMs);
  }
}
