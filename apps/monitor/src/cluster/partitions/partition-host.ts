import { join } from 'node:path';
import { Logger } from '@nestjs/common';
import { type BedAddress, bedKey } from '@wardbeat/protocol';
import { BedHost } from '../../analysis/bed-host';
import type { HostDuty } from '../../analysis/host-duty';
import type { HostServices } from '../../analysis/host-services';
import { type BedStart, type ShardReport, TICKS_PER_ROUND } from '../../analysis/messages';
import type { ShardSite } from '../../analysis/shard-site';
import type { MessageHandler } from '../../devices/frame-source';
import type { SignalHistory } from '../../signal/signal-history';
import { readingOf, type Stay } from '../../store/segments/segment';
import type { JournalEntry } from '../../ward/journal/entries';
import type { Outbox } from '../journal/outbox';
import type { Fence } from '../journal/records';
import type { Nats } from '../nats/nats';
import { partitionOf } from '../nats/subjects';
import type { LiveExchange } from '../signal/live-exchange';
import type { PartitionWriter } from '../signal/partition-writer';
import { readStoredEnd } from '../takeover/stored-end';
import type { Takeover } from '../takeover/takeover';
import { PartitionReader } from './partition-reader';

/** Reading waits while the analysis or the journal has this much to do. The frames are safe in the log. */
const MAX_BACKLOG_BYTES = 2 * 2 ** 20;

export interface Tenure {
  fence: Fence;
  /** Null for a partition's first owner. */
  takeover: Takeover | null;
  nats: Nats;
  outbox: Outbox;
  writer: PartitionWriter;
  live: LiveExchange;
  history: SignalHistory;
}

/** Runs the beds of one partition for as long as one lease lasts, on the clock of the log. */
export class PartitionHost implements HostDuty {
  private readonly host: BedHost;
  private readonly stopping = new AbortController();
  /** The time of the log that has been read, and that has been analysed. */
  private readMs: number;
  private analysedMs: number;

  constructor(
    readonly tenure: Tenure,
    private readonly services: HostServices,
  ) {
    this.host = new BedHost(services, this);
    this.readMs = this.analysedMs = tenure.takeover?.replayFromMs ?? Date.now();
  }

  get bedCount(): number {
    return this.host.bedCount;
  }

  /** Resolves after `stop`. */
  async run(onMessage: MessageHandler): Promise<void> {
    const { nats, fence, takeover, writer } = this.tenure;
    const { workers, profiles } = this.services.settings;
    const site: ShardSite =
      workers === 0 ? {} : { thread: () => ({ script: join(__dirname, 'worker.js'), data: profiles }) };
    await Promise.all([this.host.startShards([site]), writer.open()]);
    if (this.stopping.signal.aborted) return;
    await this.host.startBeds();
    if (this.stopping.signal.aborted) return;
    const reader = new PartitionReader(nats, fence.partition, {
      onMessage,
      onRound: (timeMs) => this.finishRound(timeMs),
      isBehind: () => this.isBehind(),
    });
    await reader.read(takeover?.replayFromMs ?? null, this.stopping.signal);
  }

  /** The analysis is not flushed: the next owner finds the last beats, with the signal that follows them. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all([this.tenure.writer.close(), this.host.stop()]);
  }

  lagMs(nowMs: number): number {
    return Math.max(0, nowMs - this.analysedMs);
  }

  /** A replay must not bring back a bed that was removed, nor give a new patient the last one's signal. */
  forward(address: BedAddress, topic: string, payload: Uint8Array, arrivalMs: number): boolean {
    const isReplay = arrivalMs < (this.tenure.takeover?.checkpointMs ?? -Infinity);
    if (isReplay && arrivalMs < (this.occupiedSince(address) ?? Infinity)) return true;
    return this.host.forward(address, topic, payload, arrivalMs);
  }

  startNewBed(address: BedAddress, at: number): void {
    this.host.startNewBed(address, at);
  }

  review(report: ShardReport, record: (counting: ShardReport) => void): void {
    if (this.stopping.signal.aborted) return;
    const { takeover, outbox, fence, writer, live } = this.tenure;
    const counting = takeover?.keepNew(report) ?? report;
    const readings = counting.segments.map(readingOf);
    record({ ...counting, readings });
    writer.write(counting);
    live.tell(counting.segments, readings);

    const { tickMs = this.analysedMs } = report;
    if (tickMs === this.analysedMs) return;
    this.analysedMs = tickMs;
    if (tickMs > (takeover?.checkpointMs ?? -Infinity))
      outbox.send({ type: 'checkpoint', timeMs: tickMs, fence });
  }

  covers(address: BedAddress): boolean {
    return partitionOf(address, this.services.settings.cluster.partitions) === this.tenure.fence.partition;
  }

  nowMs(address: BedAddress): number {
    return Math.max(this.readMs, this.occupiedSince(address) ?? 0);
  }

  /**
   * A takeover's frames are in the history already, and must get the same times again. The last owner may have
   * told of more signal than it stored, so the streams say where the history ends, and not the registry.
   */
  async pastOf(stay: Stay): Promise<Pick<BedStart, 'history' | 'replayUntilMs'>> {
    const { takeover, history } = this.tenure;
    if (!takeover || takeover.isOver) return {};
    const { care, beds } = this.services;
    const end = await readStoredEnd(history, stay, care.planOf(stay).methods).catch((error: Error) => {
      Logger.warn(`The history of ${bedKey(stay)} cannot be read: ${error.message}`, 'cluster');
      return { lastSampleAt: beds.find(stay)?.lastSampleAt ?? null, events: [] };
    });
    takeover.goOnFrom(stay, end);
    const endMs = end.lastSampleAt;
    return { history: endMs ? { endMs } : undefined, replayUntilMs: takeover.checkpointMs };
  }

  append(entries: JournalEntry[]): void {
    const { outbox, fence } = this.tenure;
    for (const entry of entries) outbox.send({ type: 'entry', entry, fence });
  }

  private occupiedSince(address: BedAddress): number | null | undefined {
    const record = this.services.beds.find(address)?.record;
    return record?.enteredAt ?? record?.admittedAt;
  }

  /** A shard takes queued frames ahead of queued ticks, so reading also waits for the end of the replay. */
  private isBehind(): boolean {
    const { outbox, takeover } = this.tenure;
    const checkpointMs = takeover?.checkpointMs ?? -Infinity;
    const isEndingReplay = this.analysedMs < checkpointMs && checkpointMs <= this.readMs;
    const owesTicks = (): boolean => this.host.lagMs(this.readMs + 1) > 0;
    return (
      (isEndingReplay && owesTicks()) || this.host.backlogBytes + outbox.backlogLength > MAX_BACKLOG_BYTES
    );
  }

  private finishRound(timeMs: number): void {
    this.readMs = timeMs;
    for (let turn = 0; turn < TICKS_PER_ROUND; turn++) this.host.tick(timeMs);
  }
}
