import { Inject, Injectable, Logger } from '@nestjs/common';
import { type BedAddress, FrameError } from '@wardbeat/protocol';
import type { Subscription } from 'rxjs';
import { AlarmBook } from '../../alarms/alarm-book';
import type { BedHost } from '../../analysis/bed-host';
import { StayMemory } from '../../analysis/stay-memory';
import { BedRegistry } from '../../beds/bed-registry';
import { CarePlans } from '../../beds/care-plans';
import type { MessageHandler } from '../../ingest/frame-source';
import { RejectedFrameLog } from '../../ingest/rejected-frame-log';
import { EventBus } from '../../journal/event-bus';
import { Journal } from '../../journal/journal';
import { SETTINGS, type Settings } from '../../settings/schema';
import { SignalStore } from '../../store/signal-store';
import { Outbox } from '../journal/outbox';
import { Replica } from '../journal/replica';
import type { Lease } from '../leases/roster';
import { Nats } from '../nats/nats';
import { partitionOf } from '../nats/subjects';
import { Takeover } from '../takeover/takeover';
import { PartitionHost } from './partition-host';

type Hosting = Pick<BedHost, 'start' | 'stop' | 'bedCount' | 'lagMs' | 'forward' | 'startNewBed'>;

/** Stands in for the `BedHost`, with a host for each partition that this instance holds. */
@Injectable()
export class Partitions implements Hosting {
  private readonly hosts = new Map<number, PartitionHost>();
  private readonly logger = new Logger('cluster');
  private following?: Subscription;
  /** The partition that the message being delivered came from. */
  private source?: PartitionHost;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly beds: BedRegistry,
    private readonly care: CarePlans,
    private readonly alarms: AlarmBook,
    private readonly signals: SignalStore,
    private readonly journal: Journal,
    private readonly bus: EventBus,
    private readonly rejected: RejectedFrameLog,
    private readonly memory: StayMemory,
    private readonly nats: Nats,
    private readonly outbox: Outbox,
    private readonly replica: Replica,
  ) {}

  /** Beds start when their lease is granted. */
  async start(): Promise<void> {}

  followLeases(onMessage: MessageHandler): void {
    this.following = this.replica.applied$.subscribe(() =>
      this.replica.roster.leases.forEach((lease, partition) => this.follow(partition, lease, onMessage)),
    );
  }

  async stop(): Promise<void> {
    this.following?.unsubscribe();
    const hosts = [...this.hosts.values()];
    this.hosts.clear();
    await Promise.all(hosts.map((host) => host.stop()));
  }

  get bedCount(): number {
    return [...this.hosts.values()].reduce((sum, host) => sum + host.bedCount, 0);
  }

  lagMs(nowMs: number): number {
    return Math.max(0, ...[...this.hosts.values()].map((host) => host.lagMs(nowMs)));
  }

  forward(address: BedAddress, topic: string, payload: Uint8Array, arrivalMs: number): boolean {
    const partition = partitionOf(address, this.settings.cluster.partitions);
    if (partition !== this.source?.tenure.fence.partition)
      throw new FrameError('bad-topic', `NATS must map this topic to partition ${partition}`);
    return this.source.forward(address, topic, payload, arrivalMs);
  }

  startNewBed(address: BedAddress, at: number): void {
    this.source?.startNewBed(address, at);
  }

  private follow(partition: number, lease: Lease, onMessage: MessageHandler): void {
    const running = this.hosts.get(partition);
    if (running?.tenure.fence.epoch === lease.epoch) return;
    if (running) {
      this.logger.log(`Gave up partition ${partition}`);
      this.hosts.delete(partition);
      void running.stop();
    }
    if (lease.owner !== this.outbox.sender) return;

    this.logger.log(`Took partition ${partition}`);
    const host = this.createHost(partition, lease);
    this.hosts.set(partition, host);
    void host.run((...message) => {
      this.source = host;
      onMessage(...message);
    });
  }

  private createHost(partition: number, { epoch, checkpointMs }: Lease): PartitionHost {
    const { settings, beds, care, alarms, signals, journal, bus, rejected, memory, nats, outbox } = this;
    const replayMs = settings.cluster.replayS * 1000;
    const takeover =
      checkpointMs === null ? null : new Takeover(checkpointMs, replayMs, alarms, beds, signals);
    const tenure = { fence: { partition, epoch }, takeover, nats, outbox };
    return new PartitionHost(tenure, settings, beds, care, alarms, journal, bus, rejected, memory);
  }
}
