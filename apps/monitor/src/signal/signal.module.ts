import { type DynamicModule, Module } from '@nestjs/common';
import type { Deployment } from '../common/deployment';
import { StoreModule } from '../store/store.module';
import { WardStateModule } from '../ward/ward-state.module';
import { LastSamples } from './last-samples';
import { LiveSignalModule } from './live-signal.module';
import { SignalHistory } from './signal-history';

/** The main thread's way to the signal, live and stored. */
@Module({})
export class SignalModule {
  static with({ signalHome }: Deployment): DynamicModule {
    return {
      module: SignalModule,
      imports: [signalHome, LiveSignalModule, WardStateModule, StoreModule],
      providers: [SignalHistory, LastSamples],
      exports: [SignalHistory, signalHome, LiveSignalModule],
    };
  }
}
