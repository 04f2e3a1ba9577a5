import { type DynamicModule, Module } from '@nestjs/common';
import { Hosting } from '../analysis/hosting';
import type { Deployment } from '../common/deployment';
import { MqttLink } from '../devices/mqtt-link';
import type { Settings } from '../settings/schema';
import { LiveSignalModule } from '../signal/live-signal.module';
import { SignalHome } from '../signal/signal-home';
import { StoreModule } from '../store/store.module';
import { Deliveries } from '../ward/journal/deliveries';
import { Journal } from '../ward/journal/journal';
import { Leadership } from '../ward/journal/leadership';
import { WardStateModule } from '../ward/ward-state.module';
import { ClusterController } from './cluster.controller';
import { ClusterJournal } from './journal/cluster-journal';
import { Outbox } from './journal/outbox';
import { Replica } from './journal/replica';
import { SharedDeliveries } from './journal/shared-deliveries';
import { Membership } from './leases/membership';
import { checkMapping } from './nats/check-mapping';
import { MqttPrimer } from './nats/mqtt-primer';
import { Nats } from './nats/nats';
import { NatsLink } from './nats/nats-link';
import { Partitions } from './partitions/partitions';
import { FullStreams } from './signal/full-streams';
import { LiveExchange } from './signal/live-exchange';
import { openSignalStreams } from './signal/signal-streams';
import { StreamHome } from './signal/stream-home';
import { prepareStore } from './store-copy/prepare-store';
import { StoreDonor } from './store-copy/store-donor';

@Module({})
class ClusterCoordinationModule {}

@Module({})
class ClusterSignalModule {}

@Module({})
class ClusterIntakeModule {}

/** Connects to NATS and readies the store, which must be done before any module opens it. */
export async function joinCluster(settings: Settings): Promise<Deployment> {
  const nats = await Nats.connect(settings.cluster);
  try {
    await checkMapping(nats, settings.cluster.partitions);
    await prepareStore(nats, settings);
    await openSignalStreams(nats, settings);
  } catch (error) {
    await nats.onApplicationShutdown();
    throw error;
  }
  return clusterDeployment(nats);
}

/** An instance of a cluster: its journal, its frames and its signal are streams in NATS. */
export function clusterDeployment(nats: Nats): Deployment {
  const coordination: DynamicModule = {
    module: ClusterCoordinationModule,
    imports: [WardStateModule, StoreModule],
    controllers: [ClusterController],
    providers: [
      { provide: Nats, useValue: nats },
      ...[Outbox, Replica, Membership, StoreDonor],
      { provide: Journal, useClass: ClusterJournal },
      { provide: Leadership, useExisting: Membership },
      { provide: Deliveries, useClass: SharedDeliveries },
    ],
    exports: [Journal, Leadership, Deliveries, Nats, Outbox, Replica, Membership],
  };
  return {
    coordination,
    signalHome: {
      module: ClusterSignalModule,
      imports: [coordination, LiveSignalModule, WardStateModule, StoreModule],
      providers: [LiveExchange, FullStreams, { provide: SignalHome, useClass: StreamHome }],
      exports: [SignalHome, LiveExchange],
    },
    intake: ({ analysis, signal }) => ({
      module: ClusterIntakeModule,
      imports: [analysis, signal, coordination, WardStateModule],
      providers: [
        ...[Partitions, MqttPrimer],
        { provide: MqttLink, useClass: NatsLink },
        { provide: Hosting, useExisting: Partitions },
      ],
      exports: [MqttLink, Hosting],
    }),
  };
}
