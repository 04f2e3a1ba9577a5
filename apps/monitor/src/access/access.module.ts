import { Module } from '@nestjs/common';
import { SETTINGS, type Settings } from '../settings/schema';
import { WardStateModule } from '../ward/ward-state.module';
import { Accounts } from './accounts/accounts';
import { lockedDoors } from './exposure';
import { LocalGatekeeper } from './local-gatekeeper';
import { LoginGatekeeper } from './login-gatekeeper';
import { Gatekeeper } from './principal';
import { LoginThrottle } from './sessions/login-throttle';
import { Sessions } from './sessions/sessions';

function chooseGatekeeper(settings: Settings, accounts: Accounts, sessions: Sessions): Gatekeeper {
  return lockedDoors(settings).includes('http')
    ? new LoginGatekeeper(settings, accounts, sessions)
    : new LocalGatekeeper();
}

/** Who is asking, and what they may do. */
@Module({
  imports: [WardStateModule],
  providers: [
    Accounts,
    Sessions,
    LoginThrottle,
    { provide: Gatekeeper, useFactory: chooseGatekeeper, inject: [SETTINGS, Accounts, Sessions] },
  ],
  exports: [Accounts, Sessions, LoginThrottle, Gatekeeper],
})
export class AccessModule {}
