import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { DeviceProfile } from '@wardbeat/devices';
import { bedKey } from '@wardbeat/protocol';
import type { WaveformRun } from '../store/segments/waveform-codec';
import { BatchDraft } from './batch-draft';
import type { ShardCommand, ShardReport, SignalQuestion } from './messages';
import { Shard } from './shard';
import { passOn, type ShardSite, type ThreadPlan } from './shard-site';

/** Messages wait this long for company. It adds to an alarm's delay, and saves a wake-up for each frame. */
const BATCH_DELAY_MS = 10;
/** A pile of reports is worked off in turns this long, between which heartbeats and requests get through. */
const TURN_MS = 100;
/** What a waiting message costs besides its payload. */
const MESSAGE_OVERHEAD_BYTES = 256;
/** Each collection of the nursery visits every bed, so a large one, collected seldom, is much cheaper. */
const WORKER_NURSERY_MB = 192;

export interface ShardListener {
  onReport(report: ShardReport): void;
  /** Is called after `onReport`, and must not fail: the shard waits for the answer. */
  onQuestion(question: SignalQuestion): Promise<WaveformRun[]>;
  /** The thread died with all its beds. A new one is running, and they must be started again. */
  onRestart(link: ShardLink, error: Error): void;
}

/** The host's end of a shard. It batches messages, and knows how far behind the shard is. */
export class ShardLink {
  /** Resolves once the shard's code is loaded. */
  readonly ready: Promise<unknown> = Promise.resolve();
  /** Messages that the shard has not yet reported as done. */
  backlogBytes = 0;
  private deliver!: (command: ShardCommand) => void;
  private worker?: Worker;
  private readonly waiting = new BatchDraft();
  private batchTimer?: NodeJS.Timeout;
  private sentBatchBytes: number[] = [];
  private unansweredTicksMs: number[] = [];
  private readonly reports: ShardReport[] = [];
  private onClosed?: () => void;

  constructor(
    site: ShardSite,
    profiles: DeviceProfile[],
    private readonly listener: ShardListener,
  ) {
    if ('thread' in site) this.ready = once(this.startWorker(site.thread), 'message');
    else this.startInThread(profiles, site.filter);
  }

  lagMs(nowMs: number): number {
    return nowMs - (this.unansweredTicksMs[0] ?? nowMs);
  }

  forward(topic: string, payload: Uint8Array, arrivalMs: number): void {
    this.waiting.add(topic, payload, arrivalMs);
    this.backlogBytes += payload.length + MESSAGE_OVERHEAD_BYTES;
    this.batchTimer ??= setTimeout(() => this.sendBatch(), BATCH_DELAY_MS);
  }

  /** Commands keep their place among the messages. */
  send(command: ShardCommand): void {
    this.sendBatch();
    if (command.type === 'tick') this.unansweredTicksMs.push(command.nowMs);
    this.deliver(command);
  }

  /** Resolves when everything that was forwarded has been analysed and reported. */
  async close(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.onClosed = resolve;
      this.send({ type: 'close' });
    });
    await this.worker?.terminate();
  }

  private sendBatch(): void {
    clearTimeout(this.batchTimer);
    this.batchTimer = undefined;
    const batch = this.waiting.take();
    if (!batch) return;
    this.sentBatchBytes.push(batch.payloads.length + batch.topics.length * MESSAGE_OVERHEAD_BYTES);
    this.deliver({ type: 'messages', batch });
  }

  /** Reports are deferred, so that none arrives while the ledger is announcing. */
  private enqueue(report: ShardReport): void {
    if (this.reports.push(report) === 1) setImmediate(() => this.receiveForATurn());
  }

  private receiveForATurn(): void {
    const endMs = performance.now() + TURN_MS;
    while (this.reports.length > 0 && performance.now() < endMs) {
      this.receive(this.reports[0]);
      this.reports.shift();
    }
    if (this.reports.length > 0) setImmediate(() => this.receiveForATurn());
  }

  private receive(report: ShardReport): void {
    this.forgetBatches(report.batchesDone);
    if (report.tickMs === this.unansweredTicksMs[0]) this.unansweredTicksMs.shift();
    this.listener.onReport(report);
    for (const question of report.questions) void this.answer(question);
    if (report.closed) this.onClosed?.();
  }

  private async answer(question: SignalQuestion): Promise<void> {
    const runs = await this.listener.onQuestion(question);
    this.deliver({ type: 'answer', key: bedKey(question), run: question.run, runs });
  }

  private forgetBatches(count: number): void {
    for (const bytes of this.sentBatchBytes.splice(0, count)) this.backlogBytes -= bytes;
  }

  private startInThread(profiles: DeviceProfile[], filter = passOn): void {
    const shard = new Shard(profiles, (report) => filter(report, (passed) => this.enqueue(passed)));
    this.deliver = (command) => shard.handle(command);
  }

  private startWorker(plan: () => ThreadPlan): Worker {
    const { script, data, ports } = plan();
    const worker = new Worker(script, {
      workerData: data,
      transferList: ports,
      resourceLimits: { maxYoungGenerationSizeMb: WORKER_NURSERY_MB },
    });
    worker.on('message', (report: ShardReport) => this.enqueue(report));
    worker.once('error', (error) => worker.once('exit', () => this.restartWorker(plan, error)));
    this.worker = worker;
    this.deliver = (command) =>
      worker.postMessage(command, command.type === 'messages' ? [command.batch.payloads.buffer] : []);
    return worker;
  }

  private restartWorker(plan: () => ThreadPlan, error: Error): void {
    for (const report of this.reports.splice(0)) this.receive(report);
    if (this.onClosed) return this.onClosed();
    this.forgetBatches(Infinity);
    this.unansweredTicksMs = [];
    this.startWorker(plan);
    this.listener.onRestart(this, error);
  }
}
