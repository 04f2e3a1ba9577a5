import { Injectable, Logger } from '@nestjs/common';
import { type BedAddress, FrameError } from '@wardbeat/protocol';
import type { Subscription } from 'rxjs';
import { HostServices } from '../../analysis/host-services';
import type { Hosting } from '../../analysis/hosting';
import type { MessageHandler } from '../../devices/frame-source';
import { SignalHistory } from '../../signal/signal-history';
import { ChangeWriter } from '../../ward/journal/change-writer';
import { Outbox } from '../journal/outbox';
import { Replica } from '../journal/replica';
import { Membership } from '../leases/membership';
import type { Lease } from '../leases/roster';
import { Nats } from '../nats/nats';
import { partitionOf } from '../nats/subjects';
import { LiveExchange } from '../signal/live-exchange';
import { GATHER_MS, PartitionWriter } from '../signal/partition-writer';
import { Takeover } from '../takeover/takeover';
import { PartitionHost } from './partition-host';

/** A host for each partition that this instance holds. */
@Injectable()
export class Partitions implements Hosting {
  private readonly hosts = new Map<number, PartitionHost>();
  private readonly logger = new Logger('cluster');
  private following?: Subscription;
  /** The partition that the message being delivered came from. */
  private source?: PartitionHost;

  constructor(
    private readonly services: HostServices,
    private readonly history: SignalHistory,
    private readonly live: LiveExchange,
    private readonly changes: ChangeWriter,
    private readonly membership: Membership,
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
    const partition = partitionOf(address, this.services.settings.cluster.partitions);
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
    const { services, history, live, nats, outbox } = this;
    const { settings, alarms, beds } = services;
    const replayMs = settings.cluster.replayS * 1000 + GATHER_MS;
    const takeover = checkpointMs === null ? null : new Takeover(checkpointMs, replayMs, alarms);
    const writer = new PartitionWriter({
      nats,
      partition,
      epoch,
      partitions: settings.cluster.partitions,
      isCurrent: () => this.membership.isCurrent,
      isMonitored: (stay) => beds.isMonitored(stay),
      onLoss: ({ message }, segments) => this.changes.noteFailure(message, segments),
    });
    return new PartitionHost(
      { fence: { partition, epoch }, takeover, nats, outbox, writer, live, history },
      services,
    );
  }
}
