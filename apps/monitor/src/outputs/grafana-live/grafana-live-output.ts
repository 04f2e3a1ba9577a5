import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { BedAddress } from '@wardbeat/protocol';
import { bufferTime, filter, mergeAll, type Observable } from 'rxjs';
import { PeriodicTask } from '../../common/periodic-task';
import { Metrics } from '../../health/metrics';
import { GRAFANA, type GrafanaSettings } from '../../settings/output-settings';
import { names, NO_INTEREST } from '../../signal/interest';
import { LiveSignal } from '../../signal/live-signal';
import type { AlarmMessage } from '../../store/alarm-store';
import { liveEvents, liveWaveform, type Reading } from '../../store/segments/segment';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { EventBus } from '../../ward/journal/event-bus';
import { Leadership } from '../../ward/journal/leadership';
import { OutageLog } from '../outage-log';
import { Relays } from '../relay/relays';
import { alertLines, noSignalLine, vitalsLine, waveformLines } from './live-lines';
import { PushSocket } from './push-socket';

const GATHER_MS = 100;

/** When this much waits to be sent, the kind is shed. Alerts are never shed: they wait in the store. */
const MAX_WAITING_BYTES = { waveform: 2 ** 20, vitals: 4 * 2 ** 20 };
type Sheddable = keyof typeof MAX_WAITING_BYTES;

/** Pushes alerts, vitals and waveform to Grafana Live, and checks each second that Grafana is still reading. */
@Injectable()
export class GrafanaLiveOutput extends PeriodicTask implements OnApplicationShutdown {
  private readonly shed: Record<Sheddable, number> = { waveform: 0, vitals: 0 };
  private readonly outages = new OutageLog('grafana-live');
  private readonly stopping = new AbortController();
  private readonly socket: PushSocket;
  private lastAlertMs = 0;

  constructor(
    @Inject(GRAFANA) private readonly settings: GrafanaSettings,
    private readonly bus: EventBus,
    private readonly live: LiveSignal,
    private readonly beds: BedRegistry,
    private readonly relays: Relays,
    private readonly leadership: Leadership,
    metrics: Metrics,
  ) {
    super();
    this.socket = new PushSocket(settings.url, settings);
    const help = 'Pieces of signal not pushed, because Grafana was away or behind';
    metrics.add('grafana_shed_total', help, () => Object.entries(this.shed), 'kind');
  }

  override onApplicationBootstrap(): void {
    const { vitalsBeds, waveformBeds } = this.settings;
    super.onApplicationBootstrap();
    this.relays.sendAlarms({
      name: 'grafana-alerts',
      deliver: (alarms, stop) => this.pushAlerts(alarms, stop),
    });
    const readings$ = this.live.readings$.pipe(
      mergeAll(),
      filter((reading) => this.beds.isMonitored(reading)),
    );
    gather(readings$, vitalsBeds).subscribe((readings) => this.offer('vitals', readings, vitalsLines));
    this.live.watch(this, { ...NO_INTEREST, waveform: new Set(waveformBeds) });
    gather(this.live.segments$, waveformBeds).subscribe((segments) =>
      this.offer('waveform', segments, (segment) => liveWaveform(segment).flatMap(waveformLines)),
    );
    this.bus.beds$
      .pipe(filter(({ record }) => record.state !== 'monitoring'))
      .subscribe(({ record }) => this.offer('vitals', [record], (bed) => [noSignalLine(bed, Date.now())]));
  }

  override onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    return super.onModuleDestroy();
  }

  onApplicationShutdown(): void {
    this.socket.close();
  }

  protected async run(): Promise<void> {
    try {
      await this.socket.confirm([], this.stopping.signal);
      this.outages.succeeded();
    } catch (error) {
      if (!this.stopping.signal.aborted) this.outages.failed(error as Error);
    }
  }

  private pushAlerts(messages: AlarmMessage[], stop: AbortSignal): Promise<void> {
    const lines = messages
      .filter(({ type }) => type === 'alarm')
      .flatMap((alarm) => {
        // Rows of one channel with the same time become one in the browser.
        this.lastAlertMs = Math.max(this.lastAlertMs + 1, Math.min(alarm.t, Date.now()));
        const lostSignal = alarm.kind === 'no-signal' && alarm.state === 'raised';
        return [
          ...alertLines(alarm, this.lastAlertMs),
          ...(lostSignal ? [noSignalLine(alarm, alarm.t)] : []),
        ];
      });
    return this.socket.confirm(lines, stop);
  }

  private offer<Item>(kind: Sheddable, items: Item[], linesOf: (item: Item) => string[]): void {
    if (!this.leadership.isLeader()) return;
    if (this.socket.hasRoom(MAX_WAITING_BYTES[kind])) this.socket.send(items.flatMap(linesOf));
    else this.shed[kind] += items.length;
  }
}

function gather<Item extends BedAddress>(
  items$: Observable<Item>,
  bedPatterns: string[],
): Observable<Item[]> {
  const patterns = new Set(bedPatterns);
  return items$.pipe(
    filter((item) => names(patterns, item)),
    bufferTime(GATHER_MS),
  );
}

function vitalsLines({ ward, bed, vitals }: Reading): string[] {
  const events = liveEvents({ ward, bed, events: vitals ?? null });
  return events.filter((event) => event.type === 'vitals').map(vitalsLine);
}
