import type { FrameRouter } from '@wardbeat/devices';
import { parseBedTopic } from '@wardbeat/protocol';
import type { Aedes, PublishPacket } from 'aedes';

const MAX_MESSAGE_BYTES = 64 * 1024;
const MAX_TOTAL_BYTES = 16 * 2 ** 20;
/** What aedes keeps beside the topic and the payload. It also bounds the number of topics. */
const OVERHEAD_BYTES = 400;
/** To retain this is to forget what the topic had. */
const NOTHING = Buffer.alloc(0);

interface RetainedStore {
  storeRetained(packet: PublishPacket): Promise<void>;
}

/** aedes keeps every retained message in memory. This lets it keep no frame, and only so much of the rest. */
export class RetainedBudget {
  private readonly bytesOf = new Map<string, number>();
  private totalBytes = 0;

  constructor(
    private readonly router: FrameRouter,
    private readonly warn: (message: string) => void,
  ) {}

  /** The broker has its store once it listens. */
  impose(broker: Aedes): void {
    const store = (broker as Aedes & { persistence: RetainedStore }).persistence;
    const storeRetained = store.storeRetained.bind(store);
    store.storeRetained = (packet) => storeRetained({ ...packet, payload: this.admit(packet) });
  }

  private admit({ topic, payload }: PublishPacket): Buffer {
    this.totalBytes -= this.bytesOf.get(topic) ?? 0;
    this.bytesOf.delete(topic);
    if (payload.length === 0 || this.isForFrames(topic)) return NOTHING;

    const bytes = 2 * topic.length + payload.length + OVERHEAD_BYTES;
    if (bytes > MAX_MESSAGE_BYTES || this.totalBytes + bytes > MAX_TOTAL_BYTES) {
      this.warn(
        'Delivered a message without retaining it: the broker retains 64 KiB a topic, and 16 MiB in all',
      );
      return NOTHING;
    }
    this.bytesOf.set(topic, bytes);
    this.totalBytes += bytes;
    // The payload is a view that would keep alive all that was read with it.
    return Buffer.alloc(payload.length, payload);
  }

  /** Also true where the ward's or bed's name is not allowed. */
  private isForFrames(topic: string): boolean {
    return this.router.mayMatch(topic) && parseBedTopic(topic)?.channel !== 'status';
  }
}
