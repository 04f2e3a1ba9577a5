import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { Metrics } from '../../health/metrics';
import type { AlarmMessage } from '../../store/alarm-store';
import { AlarmBook } from '../../ward/alarms/alarm-book';
import { EventBus } from '../../ward/journal/event-bus';
import { Leadership } from '../../ward/journal/leadership';
import { alarmLog } from './logs';
import { OutputCursors } from './output-cursors';
import { type Deliver, DRAIN_MS, type Log, Relay } from './relay';

export interface Receiver<Item> {
  /** In logs and metrics. */
  name: string;
  /**
   * Names a place that should hold all of the store's history: a new one is sent everything. Without it, a
   * receiver is sent what happens from its first start on.
   */
  archive?: string;
  deliver: Deliver<Item>;
}

/** Starts a relay for each receiver that the outputs name, and drains them all when the monitor stops. */
@Injectable()
export class Relays implements BeforeApplicationShutdown {
  private readonly relays: Pick<Relay<unknown>, 'stop'>[] = [];
  private readonly backlogs: { name: string; read(): number }[] = [];

  constructor(
    private readonly alarms: AlarmBook,
    private readonly bus: EventBus,
    private readonly cursors: OutputCursors,
    private readonly leadership: Leadership,
    metrics: Metrics,
  ) {
    const help = 'Alarm changes or pieces of signal not yet delivered';
    metrics.add(
      'output_backlog',
      help,
      () => this.backlogs.map(({ name, read }) => [name, read()]),
      'output',
    );
  }

  /** Every change of every alarm, at once. */
  sendAlarms(receiver: Receiver<AlarmMessage>): Relay<AlarmMessage> {
    const relay = this.send(alarmLog(this.alarms), receiver);
    this.bus.alarms$.subscribe(() => relay.wake());
    return relay;
  }

  /** Whatever the log has gained, once a second. By default the leader sends it. */
  send<Item>(
    log: Log<Item>,
    { name, archive, deliver }: Receiver<Item>,
    mayDeliver = (): boolean => this.leadership.isLeader(),
  ): Relay<Item> {
    const end = log.end();
    const cursor = archive
      ? this.cursors.open(`${name} ${archive}`, 0, end)
      : this.cursors.open(name, end, end);
    return this.start(new Relay(name, log, cursor, deliver, mayDeliver));
  }

  start<Item>(relay: Relay<Item>): Relay<Item> {
    this.relays.push(relay);
    this.count(relay.name, () => relay.backlog);
    relay.start();
    return relay;
  }

  /** Adds to the backlog of the receiver with this name. */
  count(name: string, read: () => number): void {
    this.backlogs.push({ name, read });
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.relays.map((relay) => relay.stop(DRAIN_MS)));
  }
}
