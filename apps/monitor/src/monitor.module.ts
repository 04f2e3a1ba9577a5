import { type DynamicModule, Module } from '@nestjs/common';
import { AnalysisModule } from './analysis/analysis.module';
import { ApiModule } from './api/api.module';
import type { Deployment } from './common/deployment';
import { DevicesModule } from './devices/devices.module';
import { HealthModule } from './health/health.module';
import { HistoryModule } from './history/history.module';
import { OutputsModule } from './outputs/outputs.module';
import type { Settings } from './settings/schema';
import { SettingsModule } from './settings/settings.module';
import { SignalModule } from './signal/signal.module';
import { WardModule } from './ward/ward.module';

/**
 * Nest starts a module after those that it imports, and stops it before them. It finds that order reliably only
 * if every list of imports goes from the end of the flow to its start.
 */
@Module({})
export class MonitorModule {
  static with(settings: Settings, deployment: Deployment, features: DynamicModule[]): DynamicModule {
    const ward = WardModule.with(deployment);
    const signal = SignalModule.with(deployment);
    const history = HistoryModule.with({ signal, ward });
    const analysis = AnalysisModule.with({ signal, ward });
    const devices = DevicesModule.with({
      intake: deployment.intake({ analysis, signal, ward }),
      analysis,
      ward,
    });
    const health = HealthModule.with({ devices, analysis, signal, ward });
    const outputs = OutputsModule.with(settings, { health, devices, signal, ward });
    const api = ApiModule.with({ health, devices, analysis, history, signal, ward });
    return { module: MonitorModule, imports: [SettingsModule.with(settings), api, outputs, ...features] };
  }
}
