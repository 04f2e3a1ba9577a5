import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module';
import { Hosting } from '../analysis/hosting';
import type { Deployment } from '../common/deployment';
import { BrokerGuard } from '../devices/brokers/broker-guard';
import { EmbeddedBroker } from '../devices/brokers/embedded-broker';
import { OutsideBroker } from '../devices/brokers/outside-broker';
import { MqttLink } from '../devices/mqtt-link';
import type { Settings } from '../settings/schema';
import { LiveSignalModule } from '../signal/live-signal.module';
import { SignalHome } from '../signal/signal-home';
import { StoreModule } from '../store/store.module';
import { Deliveries } from '../ward/journal/deliveries';
import { Journal } from '../ward/journal/journal';
import { Leadership } from '../ward/journal/leadership';
import { WardStateModule } from '../ward/ward-state.module';
import { BeatRecovery } from './beat-recovery';
import { Keepers } from './keeper/keepers';
import { LocalHosting } from './local-hosting';
import { LocalJournal } from './local-journal';

const ALWAYS_LEADING: Leadership = { isLeader: () => true, shareTroubles: (own) => own };
const NO_OTHER_DELIVERIES: Deliveries = { positionOf: () => 0, tell: () => {} };

@Module({
  imports: [WardStateModule],
  providers: [
    { provide: Journal, useClass: LocalJournal },
    { provide: Leadership, useValue: ALWAYS_LEADING },
    { provide: Deliveries, useValue: NO_OTHER_DELIVERIES },
  ],
  exports: [Journal, Leadership, Deliveries],
})
class SingleCoordinationModule {}

@Module({
  imports: [LiveSignalModule, WardStateModule, StoreModule],
  providers: [Keepers, { provide: SignalHome, useExisting: Keepers }],
  exports: [SignalHome, Keepers],
})
class SingleSignalModule {}

@Module({})
class SingleIntakeModule {}

/** A monitor on its own, with the embedded broker or an outside one. */
export function singleDeployment({ mqtt }: Settings): Deployment {
  return {
    coordination: SingleCoordinationModule,
    signalHome: SingleSignalModule,
    intake: ({ ward, signal, analysis }) => ({
      module: SingleIntakeModule,
      imports: [analysis, signal, ward, AccessModule, StoreModule],
      providers: [
        { provide: MqttLink, useClass: mqtt.url ? OutsideBroker : EmbeddedBroker },
        { provide: Hosting, useClass: LocalHosting },
        BrokerGuard,
        BeatRecovery,
      ],
      exports: [MqttLink, Hosting],
    }),
  };
}
