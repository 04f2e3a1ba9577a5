import { type DynamicModule, Module, type Provider } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access/access.guard';
import { accessProviders } from './access/access-providers';
import { SessionController } from './access/sessions/session.controller';
import { AlarmBook } from './alarms/alarm-book';
import { AlarmSeries } from './alarms/alarm-series';
import { AlarmsController } from './alarms/alarms.controller';
import { Escalation } from './alarms/escalation';
import { Strips } from './alarms/strips';
import { BeatRecovery } from './analysis/beat-recovery';
import { BedHost } from './analysis/bed-host';
import { StayMemory } from './analysis/stay-memory';
import { BedActionsController } from './beds/bed-actions.controller';
import { BedRegistry } from './beds/bed-registry';
import { BedsController } from './beds/beds.controller';
import { CareController } from './beds/care.controller';
import { CarePlans } from './beds/care-plans';
import { Excerpts } from './export/excerpts';
import { ExportController } from './export/export.controller';
import { Turns } from './export/turns';
import { HealthController } from './health/health.controller';
import { Metrics } from './health/metrics';
import { OperationsController } from './health/operations.controller';
import { SelfCheck } from './health/self-check';
import { HistoryController } from './history/history.controller';
import { Retention } from './history/retention';
import { EmbeddedBroker } from './ingest/embedded-broker';
import { FrameSource } from './ingest/frame-source';
import { Ingest } from './ingest/ingest';
import { MqttLink } from './ingest/mqtt-link';
import { OutsideBroker } from './ingest/outside-broker';
import { RejectedFrameLog } from './ingest/rejected-frame-log';
import { ChangeWriter } from './journal/change-writer';
import { EventBus } from './journal/event-bus';
import { Journal, LocalJournal } from './journal/journal';
import { Leadership } from './journal/leadership';
import { Ledger } from './journal/ledger';
import { LiveServer } from './live/live-server';
import { OutputsModule } from './outputs/outputs.module';
import { OutputCursors } from './outputs/relay/output-cursors';
import { SETTINGS, type Settings } from './settings/schema';
import { AlarmStore } from './store/alarm-store';
import { Database } from './store/database';
import { SignalStore } from './store/signal-store';
import { SnapshotStore } from './store/snapshot-store';
import { WardStore } from './store/ward-store';

const STORE = [Database, SignalStore, SnapshotStore, AlarmStore, WardStore];
const STATE = [BedRegistry, CarePlans, AlarmSeries, AlarmBook, ChangeWriter, Ledger, EventBus];
const ANALYSIS = [Ingest, RejectedFrameLog, BedHost, StayMemory];
const UPKEEP = [Escalation, Strips, Retention, BeatRecovery, SelfCheck, Metrics];

/** The parts that the settings choose among. */
function seams(settings: Settings): Provider[] {
  return [
    { provide: SETTINGS, useValue: settings },
    { provide: MqttLink, useClass: settings.mqtt.url ? OutsideBroker : EmbeddedBroker },
    { provide: FrameSource, useExisting: MqttLink },
    { provide: Journal, useClass: LocalJournal },
    ...accessProviders(settings),
    Leadership,
    OutputCursors,
  ];
}

/** Global, so that features can use any of it. Nest stops a global module last, so they stop before the store. */
@Module({})
class CoreModule {}

@Module({
  controllers: [
    BedsController,
    BedActionsController,
    HistoryController,
    ExportController,
    AlarmsController,
    CareController,
    SessionController,
    OperationsController,
    HealthController,
  ],
  providers: [LiveServer, Excerpts, Turns, { provide: APP_GUARD, useClass: AccessGuard }],
})
export class MonitorModule {
  /** `replacements` take the place of the core's providers with the same token. */
  static with(settings: Settings, features: DynamicModule[], replacements: Provider[] = []): DynamicModule {
    const providers = [...seams(settings), ...STORE, ...STATE, ...ANALYSIS, ...UPKEEP, ...replacements];
    const core = { module: CoreModule, global: true, providers, exports: providers };
    return { module: MonitorModule, imports: [core, OutputsModule.with(settings), ...features] };
  }
}
