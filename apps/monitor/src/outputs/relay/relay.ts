import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { OutageLog } from '../outage-log';

/** Docker waits 10 s between SIGTERM and SIGKILL. Workers drain their relays first, and then the main thread. */
export const DRAIN_MS = 3000;

const POLL_MS = 1000;
const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 5000;

export interface Batch<Item> {
  items: Item[];
  /** Where the batch ends. It may be ahead of its start even with no items. */
  position: number;
  /** It was cut short, and the next can be read at once. */
  isFull: boolean;
}

/** A part of the store that only grows at its end. */
export interface Log<Item> {
  readAfter(position: number): Promise<Batch<Item>>;
  end(): number;
}

export interface Cursor {
  get(): number;
  set(position: number): void;
}

/** Resolves once the receiver has the items. After a rejection it is called with them again. */
export type Deliver<Item> = (items: Item[], stop: AbortSignal) => Promise<void>;

/**
 * Carries a log to a receiver, in order and at least once. It holds one batch at a time, so a receiver that is
 * slow or down costs no memory: what it has not yet taken waits in the store.
 */
export class Relay<Item> {
  private readonly outages: OutageLog;
  private readonly stopping = new AbortController();
  private readonly draining = new AbortController();
  private running?: Promise<void>;
  private wakeUp?: () => void;
  private woken = false;
  private failures = 0;

  constructor(
    readonly name: string,
    private readonly log: Log<Item>,
    private readonly cursor: Cursor,
    private readonly deliver: Deliver<Item>,
    private readonly mayDeliver: () => boolean,
  ) {
    this.outages = new OutageLog(name);
  }

  /** How far the receiver is behind, in positions of the log. */
  get backlog(): number {
    return Math.max(0, this.log.end() - this.cursor.get());
  }

  get position(): number {
    return this.cursor.get();
  }

  get isWaiting(): boolean {
    return this.mayDeliver() && this.backlog > 0;
  }

  start(): void {
    this.running = this.run();
  }

  /** Says that the log has grown, which otherwise is seen at the next poll. It does not cut a retry's wait. */
  wake(): void {
    this.woken = true;
    this.wakeUp?.();
  }

  /** Delivers what it can in the time given. The rest goes out after the next start. */
  async stop(drainMs: number): Promise<void> {
    const timer = setTimeout(() => this.stopping.abort(), drainMs);
    this.draining.abort();
    this.wake();
    await this.running;
    clearTimeout(timer);
  }

  private async run(): Promise<void> {
    while (!this.stopping.signal.aborted) {
      const isLastRound = this.draining.signal.aborted;
      try {
        if (await this.deliverBatch()) continue;
        if (isLastRound) return;
        await this.idle();
      } catch (error) {
        if (isLastRound) return;
        await this.backOff(error as Error);
      }
    }
  }

  /** True when there may be more. */
  private async deliverBatch(): Promise<boolean> {
    this.woken = false;
    if (this.backlog === 0 || !this.mayDeliver()) return false;
    const { items, position, isFull } = await this.log.readAfter(this.cursor.get());
    await this.deliver(items, this.stopping.signal);
    this.cursor.set(position);
    this.outages.succeeded();
    this.failures = 0;
    // A receiver that needs no waiting must not keep the event loop from the beds.
    await nextTurn();
    return isFull;
  }

  private async idle(): Promise<void> {
    if (this.woken) return;
    const timer = setTimeout(() => this.wake(), POLL_MS);
    await new Promise<void>((resolve) => (this.wakeUp = resolve));
    clearTimeout(timer);
  }

  private async backOff(error: Error): Promise<void> {
    this.outages.failed(error);
    const waitMs = Math.min(FIRST_RETRY_MS * 2 ** this.failures++, LONGEST_RETRY_MS);
    await sleep(waitMs, undefined, { signal: this.draining.signal }).catch(() => {});
  }
}
