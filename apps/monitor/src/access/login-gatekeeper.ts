import type { IncomingMessage } from 'node:http';
import { UnauthorizedException } from '@nestjs/common';
import type { Settings } from '../settings/schema';
import { Accounts } from './accounts/accounts';
import { nameInToken } from './accounts/new-accounts';
import { matchesSecret } from './accounts/secret-hash';
import type { Gatekeeper, Principal } from './principal';
import { demandSameOrigin } from './same-origin';
import { Sessions } from './sessions/sessions';

const BEARER = /^Bearer +(\S+)$/i;

/** Lets in a program by its token, and a user by the session cookie. */
export class LoginGatekeeper implements Gatekeeper {
  constructor(
    private readonly settings: Settings,
    private readonly accounts: Accounts,
    private readonly sessions: Sessions,
  ) {}

  screen(request: IncomingMessage): void {
    demandSameOrigin(request, this.settings.stationUrl);
  }

  async identify(request: IncomingMessage): Promise<Principal> {
    const [, token] = BEARER.exec(request.headers.authorization ?? '') ?? [];
    if (token) return this.holderOf(token);
    const principal = this.sessions.resume(request);
    if (!principal) throw new UnauthorizedException('Log in, or send a token as "Authorization: Bearer".');
    return principal;
  }

  private async holderOf(token: string): Promise<Principal> {
    const account = this.accounts.find(nameInToken(token));
    if (account?.kind !== 'token' || !(await matchesSecret(token, account.hash))) {
      throw new UnauthorizedException('The token is wrong, or was removed.');
    }
    const { name, role, wards } = account;
    return { name, role, wards, loggedIn: true, isRevoked: () => !this.accounts.isCurrent(account) };
  }
}
