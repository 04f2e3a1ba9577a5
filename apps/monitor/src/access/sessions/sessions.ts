import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Inject, Injectable } from '@nestjs/common';
import type { CookieOptions, Request, Response } from 'express';
import { SETTINGS, type Settings } from '../../settings/schema';
import { EndedSessions } from '../../ward/ended-sessions';
import type { User } from '../accounts/account';
import { Accounts } from '../accounts/accounts';
import type { Principal } from '../principal';

const HOUR_MS = 3_600_000;
/** Occurs in none of a cookie's parts: the name, the session's id, the time of renewal, the signature. */
const SEPARATOR = ':';
const COOKIE_TAG_LENGTH = 8;

/**
 * A session is a signed cookie, so it outlasts a restart and holds on every instance with the same access file.
 * The signature covers the password's hash, so a new password ends all of the user's sessions.
 */
@Injectable()
export class Sessions {
  private readonly lifetimeMs: number;

  constructor(
    @Inject(SETTINGS) { access }: Settings,
    private readonly accounts: Accounts,
    private readonly ended: EndedSessions,
  ) {
    this.lifetimeMs = access.sessionHours * HOUR_MS;
  }

  start(user: User): Principal {
    return this.principalOf(user, randomUUID());
  }

  /** Null when the request has no cookie of a running session. */
  resume({ headers }: IncomingMessage): Principal | null {
    const [, cookie = ''] =
      new RegExp(`(?:^|; *)${this.cookieName}=([^;]*)`).exec(headers.cookie ?? '') ?? [];
    const [name, id, renewedAt] = cookie.split(SEPARATOR);
    const user = this.accounts.find(name);
    if (user?.kind !== 'user' || !isSameText(cookie, this.cookieOf(user, id, Number(renewedAt)))) return null;
    const isRunning = Date.now() - Number(renewedAt) < this.lifetimeMs && !this.ended.has(id);
    return isRunning ? this.principalOf(user, id) : null;
  }

  /** Gives the browser a cookie with a full lifetime. */
  renew({ name, sessionId }: Principal, response: Response): void {
    const user = this.accounts.find(name);
    if (user?.kind !== 'user' || !sessionId) return;
    const options = { ...cookieOptions(response.req), maxAge: this.lifetimeMs };
    response.cookie(this.cookieName, this.cookieOf(user, sessionId, Date.now()), options);
  }

  forget(response: Response): void {
    response.clearCookie(this.cookieName, cookieOptions(response.req));
  }

  /** Browsers share cookies between ports, and a login at one monitor must not end that at another. */
  private get cookieName(): string {
    return `wardbeat_${this.sign('cookie name').slice(0, COOKIE_TAG_LENGTH)}`;
  }

  private cookieOf({ name, hash }: User, id: string, renewedAt: number): string {
    const claim = [name, id, renewedAt];
    return [...claim, this.sign([...claim, hash].join(SEPARATOR))].join(SEPARATOR);
  }

  private sign(text: string): string {
    return createHmac('sha256', this.accounts.sessionKey).update(text).digest('hex');
  }

  private principalOf(user: User, sessionId: string): Principal {
    const { name, role, wards } = user;
    const { sessionKey } = this.accounts;
    const isRevoked = (): boolean =>
      !this.accounts.isCurrent(user) || this.ended.has(sessionId) || this.accounts.sessionKey !== sessionKey;
    return { name, role, wards, loggedIn: true, sessionId, isRevoked };
  }
}

/** When a proxy ends TLS, only its headers or the page's origin tell. */
function cookieOptions(request: Request): CookieOptions {
  const isProxiedTls =
    request.get('x-forwarded-proto') === 'https' || request.get('origin')?.startsWith('https:');
  return { httpOnly: true, sameSite: 'strict', secure: request.secure || isProxiedTls, encode: String };
}

function isSameText(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}
