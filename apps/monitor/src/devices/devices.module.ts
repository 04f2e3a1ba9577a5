import { type DynamicModule, Module } from '@nestjs/common';
import { FrameSource } from './frame-source';
import { Ingest } from './ingest';
import { MqttLink } from './mqtt-link';

/** Takes the devices' messages from the deployment's intake to the beds. */
@Module({})
export class DevicesModule {
  static with({
    intake,
    analysis,
    ward,
  }: Record<'intake' | 'analysis' | 'ward', DynamicModule>): DynamicModule {
    return {
      module: DevicesModule,
      imports: [intake, analysis, ward],
      providers: [Ingest, { provide: FrameSource, useExisting: MqttLink }],
      exports: [Ingest, FrameSource, intake],
    };
  }
}
