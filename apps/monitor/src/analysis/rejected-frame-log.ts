import { Injectable, Logger } from '@nestjs/common';
import type { RejectedFrames } from '@wardbeat/protocol';
import type { Rejection, RejectionCause } from './messages';

const MAX_ENTRIES = 1000;
const MAX_TOPIC_LENGTH = 200;
const LOG_AGAIN_AFTER_MS = 60_000;
const MAX_LINES_PER_SECOND = 10;

/** Counts the frames that were not analysed. A faulty device can send thousands, so logging is rationed. */
@Injectable()
export class RejectedFrameLog {
  readonly totals = new Map<RejectionCause, number>();
  /** The least recently seen first. */
  private readonly entries = new Map<string, { item: RejectedFrames; loggedAt: number }>();
  private readonly logger = new Logger('ingest');
  private ration = { second: 0, lines: 0 };

  add({ topic: fullTopic, address, cause, message, count }: Rejection): void {
    this.totals.set(cause, (this.totals.get(cause) ?? 0) + count);
    const topic = fullTopic.slice(0, MAX_TOPIC_LENGTH);
    const key = `${cause} ${topic}`;
    const nowMs = Date.now();
    const earlier = this.entries.get(key);
    const item: RejectedFrames = {
      topic,
      ward: address?.ward ?? null,
      bed: address?.bed ?? null,
      cause,
      count: (earlier?.item.count ?? 0) + count,
      lastAt: nowMs,
      lastMessage: message,
    };
    let loggedAt = earlier?.loggedAt ?? -Infinity;
    if (nowMs - loggedAt >= LOG_AGAIN_AFTER_MS && this.mayLog(nowMs)) {
      this.logger.warn(
        `Rejected a frame on ${JSON.stringify(topic)} (${cause}, ${item.count} so far): ${message}`,
      );
      loggedAt = nowMs;
    }
    this.entries.delete(key);
    this.entries.set(key, { item, loggedAt });
    if (this.entries.size > MAX_ENTRIES) this.entries.delete(this.entries.keys().next().value as string);
  }

  latestFirst(): RejectedFrames[] {
    return [...this.entries.values()].map(({ item }) => item).reverse();
  }

  private mayLog(nowMs: number): boolean {
    const second = Math.floor(nowMs / 1000);
    if (second !== this.ration.second) this.ration = { second, lines: 0 };
    return ++this.ration.lines <= MAX_LINES_PER_SECOND;
  }
}
