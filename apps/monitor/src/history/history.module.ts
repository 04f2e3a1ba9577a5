import { type DynamicModule, Module } from '@nestjs/common';
import { StoreModule } from '../store/store.module';
import { Corrections } from './corrections';
import { Retention } from './retention';
import { Strips } from './strips';

/** What is kept of the past, and for how long. */
@Module({})
export class HistoryModule {
  static with({ signal, ward }: Record<'signal' | 'ward', DynamicModule>): DynamicModule {
    return {
      module: HistoryModule,
      imports: [signal, ward, StoreModule],
      providers: [Strips, Corrections, Retention],
      exports: [Strips, Corrections],
    };
  }
}
