import { type DynamicModule, Module, type Provider } from '@nestjs/common';
import { GRAFANA, INFLUX, WEBHOOK } from '../settings/output-settings';
import type { Settings } from '../settings/schema';
import { StoreModule } from '../store/store.module';
import { GrafanaLiveOutput } from './grafana-live/grafana-live-output';
import { InfluxHistory } from './influx/influx-history';
import { InfluxStatus } from './influx/influx-status';
import { InfluxWriter } from './influx/influx-writer';
import { MqttAlarms } from './mqtt-alarms';
import { OutputCursors } from './relay/output-cursors';
import { Relays } from './relay/relays';
import { WebhookOutput } from './webhook/webhook-output';

/** What leaves the monitor other than through its own API. */
@Module({ providers: [OutputCursors, Relays, MqttAlarms] })
export class OutputsModule {
  static with(
    { influx, grafana, webhook, http, stationUrl, dataDir }: Settings,
    { health, devices, ward }: Record<'health' | 'devices' | 'ward', DynamicModule>,
  ): DynamicModule {
    const common = { dataDir, stationUrl: stationUrl?.replace(/\/$/, '') ?? `http://localhost:${http.port}` };
    const ifOn = (token: symbol, section: { url?: string }, ...providers: Provider[]): Provider[] =>
      section.url === undefined
        ? []
        : [{ provide: token, useValue: { ...section, ...common } }, ...providers];
    return {
      module: OutputsModule,
      imports: [health, devices, ward, StoreModule],
      providers: [
        ...ifOn(INFLUX, influx, InfluxWriter, InfluxHistory, InfluxStatus),
        ...ifOn(GRAFANA, grafana, GrafanaLiveOutput),
        ...ifOn(WEBHOOK, webhook, WebhookOutput),
      ],
    };
  }
}
