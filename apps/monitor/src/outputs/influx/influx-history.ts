import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { type OutputQueue, OutputWatch } from '../../health/output-watch';
import { INFLUX, type InfluxSettings } from '../../settings/output-settings';
import { SignalHome } from '../../signal/signal-home';
import { SignalFiles } from '../../store/signal-files';
import type { SignalTables } from '../../store/signal-tables';
import { AlarmBook } from '../../ward/alarms/alarm-book';
import { ChangeWriter } from '../../ward/journal/change-writer';
import { Leadership } from '../../ward/journal/leadership';
import { alarmLog } from '../relay/logs';
import type { Deliver } from '../relay/relay';
import { Relays } from '../relay/relays';
import { savedPosition } from '../relay/stored-cursor';
import { archiveOf, eventCursorName, eventPoints, INFLUX_EVENTS, influxEventRelay } from './influx-events';
import { InfluxWriter } from './influx-writer';
import { alarmPoint } from './points';

/**
 * Copies alarms to InfluxDB, and all events but those of live files, which their workers send. A database that is
 * new to it gets all that is stored.
 */
@Injectable()
export class InfluxHistory implements OnApplicationBootstrap {
  constructor(
    @Inject(INFLUX) private readonly settings: InfluxSettings,
    private readonly files: SignalFiles,
    private readonly home: SignalHome,
    private readonly alarms: AlarmBook,
    private readonly relays: Relays,
    private readonly writer: InfluxWriter,
    private readonly changes: ChangeWriter,
    private readonly leadership: Leadership,
    private readonly outputs: OutputWatch,
  ) {}

  onApplicationBootstrap(): void {
    const { settings, files, relays } = this;
    const archive = archiveOf(settings);
    const deliver: Deliver<string> = (lines, stop) => this.writer.write(lines, stop);
    this.watch(relays.send(eventPoints(settings, files.main), { name: INFLUX_EVENTS, archive, deliver }));
    for (const { partition, tables, isLive } of files.all) {
      if (isLive) this.countBacklogOf(tables);
      else if (partition !== null) this.sendRetired(tables);
    }
    for (const log of this.home.logs) {
      const receiver = { name: INFLUX_EVENTS, archive: `${log.name} ${archive}`, deliver };
      this.watch(relays.send(eventPoints(settings, log), receiver, () => log.isHeld()));
    }
    // Once a second, like the events: a request for each alarm would cost more than all the beats.
    const alarms = relays.send(alarmLog(this.alarms), {
      name: 'influx-alarms',
      archive,
      // Only an alarm's last change counts, and the search for a refused point does not keep the order.
      deliver: (changes, stop) => {
        const latest = new Map(changes.map((alarm) => [alarm.id, alarm]));
        return this.writer.write([...latest.values()].map(alarmPoint), stop);
      },
    });
    this.watch(alarms);
  }

  private watch(queue: OutputQueue): void {
    this.outputs.watch('InfluxDB', queue);
  }

  private sendRetired(tables: SignalTables): void {
    const attempt = (work: () => void): boolean => this.changes.attempt(work, tables.file);
    const isLeader = (): boolean => this.leadership.isLeader();
    this.watch(this.relays.start(influxEventRelay(this.settings, tables, this.writer, attempt, isLeader)));
  }

  private countBacklogOf(tables: SignalTables): void {
    const name = eventCursorName(this.settings);
    const position = (): number => savedPosition(tables.file, name) ?? 0;
    const backlog = (): number => tables.lastEventId() - position();
    this.relays.count(INFLUX_EVENTS, backlog);
    this.watch({
      get position() {
        return position();
      },
      get isWaiting() {
        return backlog() > 0;
      },
    });
  }
}
