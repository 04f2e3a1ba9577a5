import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { INFLUX, type InfluxSettings } from '../../settings/output-settings';
import type { StoredEvent } from '../../store/segments/event-codec';
import { SignalStore } from '../../store/signal-store';
import { AlarmBook } from '../../ward/alarms/alarm-book';
import { alarmLog, eventLog } from '../relay/logs';
import { Relays } from '../relay/relays';
import { InfluxWriter } from './influx-writer';
import { alarmPoint, eventPoint } from './points';

/** Copies the store's events and alarms to InfluxDB. A database that is new to it gets all that the store has. */
@Injectable()
export class InfluxHistory implements OnApplicationBootstrap {
  constructor(
    @Inject(INFLUX) private readonly settings: InfluxSettings,
    private readonly signals: SignalStore,
    private readonly alarms: AlarmBook,
    private readonly relays: Relays,
    private readonly writer: InfluxWriter,
  ) {}

  onApplicationBootstrap(): void {
    const { url, org = '', database } = this.settings;
    const archive = `${url} ${org} ${database}`;
    const points = eventLog(this.signals, (events) =>
      events.filter((event) => this.isWanted(event)).map(eventPoint),
    );
    this.relays.send(points, {
      name: 'influx-events',
      archive,
      deliver: (lines, stop) => this.writer.write(lines, stop),
    });
    // Once a second, like the events: a request for each alarm would cost more than all the beats.
    this.relays.send(alarmLog(this.alarms), {
      name: 'influx-alarms',
      archive,
      // Only an alarm's last change counts, and the search for a refused point does not keep the order.
      deliver: (changes, stop) => {
        const latest = new Map(changes.map((alarm) => [alarm.id, alarm]));
        return this.writer.write([...latest.values()].map(alarmPoint), stop);
      },
    });
  }

  /** Vitals are thinned by their own time, so that every attempt picks the same ones. */
  private isWanted({ type, t }: StoredEvent): boolean {
    return type !== 'vitals' || Math.floor(t / 1000) % this.settings.vitalsIntervalS === 0;
  }
}
