import {
  ConflictException,
  Controller,
  Delete,
  Get,
  HttpCode,
  HttpStatus,
  Inject,
  Post,
  Res,
  UnauthorizedException,
} from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Login, Session } from '@wardbeat/protocol';
import type { Response } from 'express';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import { MAX_NAME_LENGTH } from '../../access/accounts/account';
import { Accounts } from '../../access/accounts/accounts';
import { MAX_PASSWORD_LENGTH } from '../../access/accounts/new-accounts';
import { DECOY_HASH, matchesPassword } from '../../access/accounts/password-hash';
import { lockedDoors } from '../../access/exposure';
import type { Principal } from '../../access/principal';
import { LoginThrottle } from '../../access/sessions/login-throttle';
import { Sessions } from '../../access/sessions/sessions';
import { SETTINGS, type Settings } from '../../settings/schema';
import type { AccessEntry } from '../../ward/journal/entries';
import { Journal } from '../../ward/journal/journal';
import { ValidBody } from '../http/inputs';
import { Recordings } from '../recordings/recordings';

const loginBody = z.strictObject({
  name: z.string().trim().max(MAX_NAME_LENGTH),
  password: z.string().max(MAX_PASSWORD_LENGTH),
});

/** An unknown name stays out of the audit log: it is often a password in the wrong field. */
const UNKNOWN_USER = '(unknown)';

@Controller('api/v1/session')
@Requires('viewer')
export class SessionController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly accounts: Accounts,
    private readonly sessions: Sessions,
    private readonly throttle: LoginThrottle,
    private readonly journal: Journal,
    private readonly recordings: Recordings,
  ) {}

  @Get()
  @ApiOperation({ summary: 'Who you are, and what you may do. Asking renews the session' })
  current(@Caller() principal: Principal, @Res({ passthrough: true }) response: Response): Session {
    this.sessions.renew(principal, response);
    const { name, role, wards, loggedIn } = principal;
    return { name, role, wards, loggedIn, reviewOnly: this.recordings.isReviewOnly || undefined };
  }

  @Post()
  @HttpCode(HttpStatus.OK)
  @Requires('nothing')
  @ApiOperation({ summary: 'Log in, and get a session cookie' })
  async logIn(
    @ValidBody(loginBody) { name, password }: Login,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Session> {
    if (!lockedDoors(this.settings).includes('http'))
      throw new ConflictException('This monitor needs no login.');
    const address = response.req.ip ?? '';
    const account = this.accounts.find(name);
    const user = account?.kind === 'user' ? account : undefined;
    const isRight = await this.throttle.attempt(name, address, () =>
      matchesPassword(password, user?.hash ?? DECOY_HASH),
    );
    if (!user || !isRight || !this.accounts.isCurrent(user)) {
      await this.record(user?.name ?? UNKNOWN_USER, { action: 'login-refused', address });
      throw new UnauthorizedException('The name or the password is wrong.');
    }
    await this.record(name, { action: 'login', address });
    return this.current(this.sessions.start(user), response);
  }

  @Delete()
  @HttpCode(HttpStatus.NO_CONTENT)
  @ApiOperation({ summary: 'Log out, which also closes the WebSockets of the session' })
  async logOut(
    @Caller() principal: Principal,
    @Res({ passthrough: true }) response: Response,
  ): Promise<void> {
    const { name, sessionId } = principal;
    if (!sessionId) throw new ConflictException('Only a login at the station can be ended.');
    await this.record(name, { action: 'logout', address: response.req.ip ?? '', endedSession: sessionId });
    this.sessions.forget(response);
  }

  private record(user: string, entry: Omit<AccessEntry, 'type'>): Promise<void> {
    return this.journal.append({ type: 'access', ...entry, at: Date.now(), user });
  }
}
