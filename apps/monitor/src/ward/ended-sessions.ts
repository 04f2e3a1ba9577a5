import { Injectable } from '@nestjs/common';
import { MAX_SESSION_HOURS } from '../settings/access-settings';
import { Database } from '../store/database';
import { audit } from './journal/audit';
import type { AccessEntry, Change, Stamp } from './journal/entries';

/** By then every cookie of the session has run out by itself. */
const KEPT_MS = MAX_SESSION_HOURS * 3_600_000;

/** Logins belong to no ward, so only those who may see every ward find them in the audit log. */
const NO_WARD = { ward: '' };

/** The sessions that a logout ended. Their cookies still carry a good signature. */
@Injectable()
export class EndedSessions {
  private readonly ids: Set<string>;

  constructor(private readonly database: Database) {
    this.ids = new Set(database.all<{ id: string }>('SELECT id FROM ended_sessions').map(({ id }) => id));
  }

  has(id: string): boolean {
    return this.ids.has(id);
  }

  decide(entry: AccessEntry & Stamp): Change[] {
    const { action, address, endedSession, at } = entry;
    const changes = audit(entry, action, NO_WARD, { address });
    if (endedSession === undefined) return changes;
    this.ids.add(endedSession);
    return [...changes, { type: 'ended-session', id: endedSession, at }];
  }

  write(id: string, at: number): void {
    this.database.run('DELETE FROM ended_sessions WHERE stored_at < ?', at - KEPT_MS);
    this.database.run('INSERT OR IGNORE INTO ended_sessions VALUES (?, ?)', id, at);
  }
}
