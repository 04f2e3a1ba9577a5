import { type DynamicModule, Module } from '@nestjs/common';
import { WardStateModule } from '../ward/ward-state.module';
import { FrameSource } from './frame-source';
import { Ingest } from './ingest';
import { MqttLink } from './mqtt-link';

/** Takes the devices' messages from the deployment's intake to the beds. */
@Module({})
export class DevicesModule {
  static with({ intake, analysis }: Record<'intake' | 'analysis', DynamicModule>): DynamicModule {
    return {
      module: DevicesModule,
      imports: [intake, analysis, WardStateModule],
      providers: [Ingest, { provide: FrameSource, useExisting: MqttLink }],
      exports: [Ingest, FrameSource, intake],
    };
  }
}
