import {
  type BeforeApplicationShutdown,
  Inject,
  Injectable,
  Logger,
  type OnModuleInit,
} from '@nestjs/common';
import { InputError } from '@wardbeat/protocol';
import { filter, firstValueFrom, timeout } from 'rxjs';
import type { ClusterSettings } from '../../settings/cluster-settings';
import { SETTINGS, type Settings } from '../../settings/schema';
import type { Leadership, Troubles } from '../../ward/journal/leadership';
import { Outbox } from '../journal/outbox';
import type { JournalMessage } from '../journal/records';
import { Replica } from '../journal/replica';
import { START_UP_PATIENCE_MS } from '../nats/keep-trying';
import { Nats } from '../nats/nats';

const RENEW_EVERY_MS = 500;
/** Longer than an election. An instance that hears nothing for this long gives up its lease, and its server. */
const MAX_DEAF_MS = 12_000;

/** This instance's lease. It renews it through the journal, and is current while the renewals come back. */
@Injectable()
export class Membership implements Leadership, OnModuleInit, BeforeApplicationShutdown {
  private readonly settings: ClusterSettings;
  private readonly logger = new Logger('cluster');
  private troubles: Troubles = {};
  private timer?: NodeJS.Timeout;
  private wantsPartitions = false;
  private wasCurrent = false;
  /** When the latest renewal was sent, and when the latest was sent that has come back. */
  private sentMs = 0;
  private confirmedMs = -Infinity;
  private silentMs = 0;

  constructor(
    @Inject(SETTINGS) { cluster }: Settings,
    private readonly nats: Nats,
    private readonly outbox: Outbox,
    private readonly replica: Replica,
  ) {
    this.settings = cluster;
    replica.applied$.subscribe((message) => this.noteRenewals(message));
  }

  /** All that the cluster did until less than a lease ago is known here. */
  get isCurrent(): boolean {
    return performance.now() - this.confirmedMs < this.settings.leaseS * 1000;
  }

  isLeader(): boolean {
    return this.isCurrent && this.replica.roster.leader === this.outbox.sender;
  }

  shareTroubles(own: Troubles): Troubles {
    this.troubles = own;
    const shared = this.replica.roster.members.flatMap(({ name, troubles }) =>
      Object.entries(troubles).map(([kind, reason]) => [kind, `${name}: ${reason}`]),
    );
    return Object.fromEntries(shared);
  }

  /** Catches up before timers and outputs start. */
  async onModuleInit(): Promise<void> {
    this.timer = setInterval(() => this.renew(), RENEW_EVERY_MS);
    this.renew();
    await this.until(() => this.isCurrent);
  }

  async join(): Promise<void> {
    this.wantsPartitions = true;
    this.renew();
    await this.until(() => this.replica.roster.members.some(({ id }) => id === this.outbox.sender));
  }

  /** Leaving hands the partitions on at once. If NATS does not answer, the lease runs out instead. */
  async beforeApplicationShutdown(): Promise<void> {
    clearInterval(this.timer);
    await this.replica.commit({ type: 'leave' }, this.nats.timeoutMs).catch(() => undefined);
    this.replica.stop();
  }

  private renew(): void {
    const { isCurrent, troubles } = this;
    const { name, leaseS } = this.settings;
    this.logChange(isCurrent);
    this.leaveSilentServer();
    const isDeaf = this.confirmedMs > 0 && this.sentMs - this.confirmedMs > MAX_DEAF_MS;
    if (isDeaf) return;
    const sentMs = (this.sentMs = performance.now());
    const isReady = isCurrent && this.wantsPartitions;
    this.outbox.send({ type: 'renewal', name, leaseMs: leaseS * 1000, isReady, troubles, sentMs });
  }

  private noteRenewals({ sender, records }: JournalMessage): void {
    this.silentMs = 0;
    if (sender !== this.outbox.sender) return;
    for (const record of records) if (record.type === 'renewal') this.confirmedMs = record.sentMs;
  }

  /** A server that is cut off from the others still answers pings. */
  private leaveSilentServer(): void {
    this.silentMs += RENEW_EVERY_MS;
    if (this.silentMs < MAX_DEAF_MS) return;
    this.silentMs = 0;
    void this.nats.connection.reconnect();
  }

  private logChange(isCurrent: boolean): void {
    if (isCurrent === this.wasCurrent) return;
    this.wasCurrent = isCurrent;
    if (isCurrent) this.logger.log('In step with the cluster');
    else this.logger.warn('Out of step with the cluster: stations are turned away');
  }

  private async until(isDone: () => boolean): Promise<void> {
    try {
      await firstValueFrom(this.replica.applied$.pipe(timeout(START_UP_PATIENCE_MS), filter(isDone)));
    } catch {
      throw new InputError('Cannot join the cluster: its journal in NATS does not answer.');
    }
  }
}
