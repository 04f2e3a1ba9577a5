import { type DynamicModule, Module, type Provider } from '@nestjs/common';
import { Metrics } from '../health/metrics';
import { GRAFANA, INFLUX, type InfluxSettings, outputSettings, WEBHOOK } from '../settings/output-settings';
import type { Settings } from '../settings/schema';
import { SignalHome } from '../signal/signal-home';
import { StoreModule } from '../store/store.module';
import { GrafanaLiveOutput } from './grafana-live/grafana-live-output';
import { InfluxHistory } from './influx/influx-history';
import { InfluxStatus } from './influx/influx-status';
import { InfluxWriter } from './influx/influx-writer';
import { MqttAlarms } from './mqtt-alarms';
import { OutputCursors } from './relay/output-cursors';
import { Relays } from './relay/relays';
import { WebhookOutput } from './webhook/webhook-output';

const INFLUX_WRITER: Provider = {
  provide: InfluxWriter,
  inject: [INFLUX, Metrics, SignalHome],
  useFactory(settings: InfluxSettings, metrics: Metrics, { influxTally }: SignalHome): InfluxWriter {
    metrics.add('influx_refused_total', 'Points that InfluxDB refused', () => influxTally.refused[0]);
    return new InfluxWriter(settings, influxTally);
  },
};

/** What leaves the monitor other than through its own API. */
@Module({ providers: [OutputCursors, Relays, MqttAlarms] })
export class OutputsModule {
  static with(
    settings: Settings,
    { health, devices, signal, ward }: Record<'health' | 'devices' | 'signal' | 'ward', DynamicModule>,
  ): DynamicModule {
    const { influx, grafana, webhook } = settings;
    const ifOn = (token: symbol, section: { url?: string }, ...providers: Provider[]): Provider[] => {
      const useValue = outputSettings(settings, section);
      return useValue ? [{ provide: token, useValue }, ...providers] : [];
    };
    return {
      module: OutputsModule,
      imports: [health, devices, signal, ward, StoreModule],
      providers: [
        ...ifOn(INFLUX, influx, INFLUX_WRITER, InfluxHistory, InfluxStatus),
        ...ifOn(GRAFANA, grafana, GrafanaLiveOutput),
        ...ifOn(WEBHOOK, webhook, WebhookOutput),
      ],
    };
  }
}
