import { type DynamicModule, Module } from '@nestjs/common';
import type { Deployment } from '../common/deployment';
import { Escalation } from './alarms/escalation';
import { WardStateModule } from './ward-state.module';

/** The ward's state, together with the journal that is the only way to change it. */
@Module({})
export class WardModule {
  static with({ coordination }: Deployment): DynamicModule {
    return {
      module: WardModule,
      imports: [coordination, WardStateModule],
      providers: [Escalation],
      exports: [coordination, WardStateModule],
    };
  }
}
