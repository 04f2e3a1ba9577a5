import { type DynamicModule, Module } from '@nestjs/common';
import { StoreModule } from '../store/store.module';
import { HostServices } from './host-services';
import { RejectedFrameLog } from './rejected-frame-log';
import { StayMemory } from './stay-memory';

/** Turns the frames of beds into signal and journal entries. The deployment says which beds, with its `Hosting`. */
@Module({})
export class AnalysisModule {
  static with({ signal, ward }: Record<'signal' | 'ward', DynamicModule>): DynamicModule {
    const providers = [HostServices, StayMemory, RejectedFrameLog];
    return { module: AnalysisModule, imports: [signal, ward, StoreModule], providers, exports: providers };
  }
}
