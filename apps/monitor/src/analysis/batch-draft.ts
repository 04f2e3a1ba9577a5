import type { MessageBatch } from './messages';

const USUAL_BYTES = 256 * 1024;

/** Messages that wait to cross to a shard. Each payload is copied at once, as its buffer may be used again. */
export class BatchDraft {
  private topics: string[] = [];
  private arrivalsMs: number[] = [];
  private ends: number[] = [];
  private payloads = new Uint8Array(USUAL_BYTES);
  private length = 0;

  add(topic: string, payload: Uint8Array, arrivalMs: number): void {
    const end = this.length + payload.length;
    if (end > this.payloads.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(this.payloads);
      this.payloads = larger;
    }
    this.payloads.set(payload, this.length);
    this.topics.push(topic);
    this.arrivalsMs.push(arrivalMs);
    this.ends.push((this.length = end));
  }

  /** Null when nothing waits. */
  take(): MessageBatch | null {
    const { topics, arrivalsMs, ends } = this;
    if (topics.length === 0) return null;
    const payloads = this.payloads.slice(0, this.length);
    [this.topics, this.arrivalsMs, this.ends, this.length] = [[], [], [], 0];
    if (this.payloads.length > USUAL_BYTES) this.payloads = new Uint8Array(USUAL_BYTES);
    return { topics, arrivalsMs, ends, payloads };
  }
}
