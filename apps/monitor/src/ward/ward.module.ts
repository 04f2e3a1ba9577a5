import { type DynamicModule, Module } from '@nestjs/common';
import type { Deployment } from '../common/deployment';
import { Escalation } from './alarms/escalation';
import { IgnoredFrames } from './beds/ignored-frames';
import { StandbyTimer } from './beds/standby-timer';
import { WardStateModule } from './ward-state.module';

/** The ward's state, together with the journal that is the only way to change it. */
@Module({})
export class WardModule {
  static with({ coordination }: Deployment): DynamicModule {
    return {
      module: WardModule,
      imports: [coordination, WardStateModule],
      providers: [Escalation, StandbyTimer, IgnoredFrames],
      exports: [coordination, WardStateModule, IgnoredFrames],
    };
  }
}
