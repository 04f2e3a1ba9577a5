import { Injectable } from '@nestjs/common';

export type WatchedOutput = 'the webhook' | 'InfluxDB';

/** One of the queues that lead to an output. */
export interface OutputQueue {
  /** Changes whenever the output takes something. */
  readonly position: number;
  /** Something waits, and it is this instance's to send. */
  readonly isWaiting: boolean;
}

interface Watched {
  output: WatchedOutput;
  queue: OutputQueue;
  position: number;
  hasMoved: boolean;
  stuckSinceMs?: number;
}

const DOWN_AFTER_MINUTES = 5;

/** Notices an output that takes nothing, whether it fails, hangs or refuses. A dead webhook is a dead pager. */
@Injectable()
export class OutputWatch {
  private readonly watched: Watched[] = [];

  watch(output: WatchedOutput, queue: OutputQueue): void {
    this.watched.push({ output, queue, position: queue.position, hasMoved: false });
  }

  /** `isRaised` carries the alarm over a restart: it then takes a delivery to end it. */
  trouble(nowMs: number, isRaised: boolean): string | undefined {
    const down = this.watched.filter((each) => {
      const stuckMs = this.stuckMs(each, nowMs);
      return stuckMs >= (isRaised && !each.hasMoved ? 0 : DOWN_AFTER_MINUTES * 60_000);
    });
    if (down.length === 0) return undefined;
    const outputs = [...new Set(down.map(({ output }) => output))].join(' or ');
    return `Nothing has reached ${outputs} for ${DOWN_AFTER_MINUTES} minutes. The monitor's log has the cause`;
  }

  private stuckMs(watched: Watched, nowMs: number): number {
    const { position, isWaiting } = watched.queue;
    const hasMoved = position !== watched.position;
    watched.position = position;
    watched.hasMoved ||= hasMoved;
    watched.stuckSinceMs = isWaiting && !hasMoved ? (watched.stuckSinceMs ?? nowMs) : undefined;
    return nowMs - (watched.stuckSinceMs ?? Infinity);
  }
}
