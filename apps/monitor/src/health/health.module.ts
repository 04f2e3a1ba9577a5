import { type DynamicModule, Module } from '@nestjs/common';
import { StoreModule } from '../store/store.module';
import { Metrics } from './metrics';
import { OutputWatch } from './output-watch';
import { SelfCheck } from './self-check';

/** The monitor's watch on itself: its metrics, and the alarms about it. */
@Module({})
export class HealthModule {
  static with({
    devices,
    analysis,
    signal,
    ward,
  }: Record<'devices' | 'analysis' | 'signal' | 'ward', DynamicModule>): DynamicModule {
    return {
      module: HealthModule,
      imports: [devices, analysis, signal, ward, StoreModule],
      providers: [SelfCheck, Metrics, OutputWatch],
      exports: [Metrics, OutputWatch],
    };
  }
}
