import { setTimeout as sleep } from 'node:timers/promises';
import { type Msg, nuid, type Subscription } from '@nats-io/transport-node';
import type { BeatShape } from '@wardbeat/protocol';
import type { ShardReport } from '../../analysis/messages';
import { ShapeBook } from '../../signal/shape-book';
import { placeKey, type Stay, stayOf } from '../../store/segments/segment';
import { RETRY_MS } from '../nats/keep-trying';
import type { Nats } from '../nats/nats';
import { ownerSubject } from '../nats/subjects';
import { REPEATED_FOR_MS } from './signal-streams';
import { StayWriter, type WriterTools } from './stay-writer';

/** Signal waits this long, so that it takes few messages. If its owner fails meanwhile, the next replays it. */
export const GATHER_MS = 5000;
/** What is known of a stay that has sent nothing for this long is dropped, and looked up again if it does. */
const IDLE_MS = 600_000;

export type OwnerRequest =
  /** Answered once all of the stay that was told is stored. */
  | { type: 'flush'; stay: Stay }
  | { type: 'shapes'; stay: Stay }
  /** From the next owner. Answered once this one has written its last. */
  | { type: 'release'; epoch: number };

export interface WriterTenure extends Omit<WriterTools, 'publish'> {
  readonly partition: number;
  readonly epoch: number;
  /** False while the lease may have run out unseen, as after a freeze. */
  isCurrent(): boolean;
}

/** Nothing when the partition has no owner that answers in time. */
export async function askOwner<Answer>(
  { connection, timeoutMs }: Nats,
  partition: number,
  request: OwnerRequest,
): Promise<Answer | undefined> {
  const answer = connection.request(ownerSubject(partition), JSON.stringify(request), { timeout: timeoutMs });
  return answer.then((message) => message.json<Answer | null>() ?? undefined).catch(() => undefined);
}

/** Stores the signal of one partition's beds for as long as one lease lasts. */
export class PartitionWriter {
  /** By place: another partition may have written a patient's series before they came back. */
  private readonly stays = new Map<string, { writer: StayWriter; usedAt: number }>();
  private readonly shapes = new ShapeBook();
  private readonly tools: WriterTools;
  private requests?: Subscription;
  private closing?: Promise<void>;
  /** Once closing, a message that would come after this is the next owner's to write. */
  private lastWordMs = Infinity;

  constructor(private readonly tenure: WriterTenure) {
    this.tools = { ...tenure, publish: (subject, message) => this.publish(subject, message) };
  }

  /** Resolves when the last owner writes no more, so that the streams say where to go on. */
  async open(): Promise<void> {
    const { nats, partition, epoch } = this.tenure;
    await askOwner(nats, partition, { type: 'release', epoch });
    if (this.closing) return;
    this.requests = nats.connection.subscribe(ownerSubject(partition), {
      callback: (error, message) => void (error || this.answer(message)),
    });
  }

  write({ segments, learned, tickMs }: ShardReport): void {
    if (this.closing) return;
    const at = Date.now();
    const urgent = new Set<StayWriter>();
    this.shapes.note(segments);
    for (const segment of segments) {
      const writer = this.writerOf(segment, at);
      writer.add(segment, at);
      // A replay would bring back neither the last of a stream, nor more than the latest rhythm.
      const hasRhythm = segment.findings?.some(({ type }) => type === 'rhythm');
      if (hasRhythm || !this.tenure.isMonitored(segment)) urgent.add(writer);
    }
    for (const each of learned) {
      const writer = this.writerOf(each, at);
      writer.remember(each.snapshot, this.shapes.takeFor(each), at);
      urgent.add(writer);
    }
    for (const writer of urgent) void writer.flush();
    if (tickMs !== undefined) this.flushDue(at);
  }

  close(): Promise<void> {
    return (this.closing ??= this.writeLast());
  }

  private async writeLast(): Promise<void> {
    const { nats, isCurrent } = this.tenure;
    this.lastWordMs = isCurrent() ? performance.now() + nats.timeoutMs / 2 : -Infinity;
    const flushes = [...this.stays.values()].map(({ writer }) => writer.flush());
    await Promise.race([Promise.all(flushes), sleep(nats.timeoutMs, undefined, { ref: false })]);
    this.requests?.unsubscribe();
  }

  private flushDue(nowMs: number): void {
    for (const [key, { writer, usedAt }] of this.stays) {
      if (Math.abs(nowMs - usedAt) > IDLE_MS && writer.waitingSince === Infinity) this.stays.delete(key);
      // The distance, as the clock may have been set back.
      else if (writer.waitingSince < Infinity && Math.abs(nowMs - writer.waitingSince) >= GATHER_MS)
        void writer.flush();
    }
  }

  private writerOf(stay: Stay, nowMs: number): StayWriter {
    const key = placeKey(stay);
    let known = this.stays.get(key);
    if (!known)
      this.stays.set(key, (known = { writer: new StayWriter(stayOf(stay), this.tools), usedAt: 0 }));
    known.usedAt = nowMs;
    return known.writer;
  }

  private async answer(message: Msg): Promise<void> {
    const request = message.json<OwnerRequest>();
    let answer: BeatShape[] | undefined;
    if (request.type === 'shapes') answer = this.shapes.of(request.stay);
    else if (request.type === 'flush') await this.stays.get(placeKey(request.stay))?.writer.flush();
    else if (request.epoch > this.tenure.epoch) await this.close();
    if (!this.tenure.nats.connection.isClosed()) message.respond(JSON.stringify(answer ?? null));
  }

  /** Repeats the message until NATS confirms it, and NATS drops the repeats. */
  private async publish(subject: string, message: Uint8Array): Promise<number> {
    const { nats, isCurrent } = this.tenure;
    const options = { msgID: nuid.next() };
    const deadlineMs = performance.now() + REPEATED_FOR_MS - 2 * nats.timeoutMs;
    for (let cause = 'this instance is out of step'; ; await sleep(RETRY_MS)) {
      if (performance.now() > this.lastWordMs) return 0;
      try {
        if (isCurrent()) return (await nats.client.publish(subject, message, options)).seq;
      } catch (error) {
        cause = (error as Error).message;
      }
      if (performance.now() > deadlineMs) throw new Error(`NATS did not take the signal: ${cause}`);
    }
  }
}
