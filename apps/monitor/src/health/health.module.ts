import { type DynamicModule, Module } from '@nestjs/common';
import { StoreModule } from '../store/store.module';
import { Metrics } from './metrics';
import { SelfCheck } from './self-check';

/** The monitor's watch on itself: its metrics, and the alarms about it. */
@Module({})
export class HealthModule {
  static with({
    devices,
    analysis,
    ward,
  }: Record<'devices' | 'analysis' | 'ward', DynamicModule>): DynamicModule {
    return {
      module: HealthModule,
      imports: [devices, analysis, ward, StoreModule],
      providers: [SelfCheck, Metrics],
      exports: [Metrics],
    };
  }
}
