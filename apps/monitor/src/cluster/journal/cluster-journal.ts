import { Injectable, ServiceUnavailableException } from '@nestjs/common';
import type { JournalEntry } from '../../ward/journal/entries';
import type { Journal } from '../../ward/journal/journal';
import { Membership } from '../leases/membership';
import { Replica } from './replica';

/** Long enough for NATS to elect a leader. */
const CONFIRMATION_MS = 15_000;

/** The journal as users and timers write to it. Partitions write theirs behind a fence, in `PartitionHost`. */
@Injectable()
export class ClusterJournal implements Journal {
  constructor(
    private readonly replica: Replica,
    private readonly membership: Membership,
  ) {}

  get isCurrent(): boolean {
    return this.membership.isCurrent;
  }

  async append(...entries: JournalEntry[]): Promise<void> {
    try {
      await Promise.all(
        entries.map((entry) => this.replica.commit({ type: 'entry', entry }, CONFIRMATION_MS)),
      );
    } catch {
      throw new ServiceUnavailableException(
        'The cluster has not confirmed the change. It may still take effect.',
      );
    }
  }
}
