import { type DynamicModule, Module } from '@nestjs/common';
import { StoreModule } from '../store/store.module';
import { Retention } from './retention';
import { Strips } from './strips';

/** What is kept of the past, and for how long. */
@Module({})
export class HistoryModule {
  static with({ signal, ward }: Record<'signal' | 'ward', DynamicModule>): DynamicModule {
    return {
      module: HistoryModule,
      imports: [signal, ward, StoreModule],
      providers: [Strips, Retention],
      exports: [Strips],
    };
  }
}
