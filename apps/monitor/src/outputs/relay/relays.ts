import { Injectable, type BeforeApplicationShutdown } from '@nestjs/common';
import { Metrics } from '../../health/metrics';
import type { AlarmMessage } from '../../store/alarm-store';
import { AlarmBook } from '../../ward/alarms/alarm-book';
import { EventBus } from '../../ward/journal/event-bus';
import { Leadership } from '../../ward/journal/leadership';
import { alarmLog } from './logs';
import { OutputCursors } from './output-cursors';
import { Relay, type Deliver, type Log } from './relay';

/** Docker waits 10 s between SIGTERM and SIGKILL. */
const DRAIN_MS = 3000;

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
  private readonly relays: Pick<Relay<unknown>, 'name' | 'backlog' | 'stop'>[] = [];

  constructor(
    private readonly alarms: AlarmBook,
    private readonly bus: EventBus,
    private readonly cursors: OutputCursors,
    private readonly leadership: Leadership,
    metrics: Metrics,
  ) {
    const backlogs = (): [string, number][] => this.relays.map(({ name, backlog }) => [name, backlog]);
    metrics.add('output_backlog', 'Alarm changes or pieces of signal not yet delivered', backlogs, 'output');
  }

  /** Every change of every alarm, at once. */
  sendAlarms(receiver: Receiver<AlarmMessage>): void {
    const relay = this.send(alarmLog(this.alarms), receiver);
    this.bus.alarms$.subscribe(() => relay.wake());
  }

  /** Whatever the log has gained, once a second. */
  send<Item>(log: Log<Item>, { name, archive, deliver }: Receiver<Item>): Relay<Item> {
    const end = log.end();
    const cursor = archive
      ? this.cursors.open(`${name} ${archive}`, 0, end)
      : this.cursors.open(name, end, end);
    const relay = new Relay(name, log, cursor, deliver, () => this.leadership.isLeader());
    this.relays.push(relay);
    relay.start();
    return relay;
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.relays.map((relay) => relay.stop(DRAIN_MS)));
  }
}
