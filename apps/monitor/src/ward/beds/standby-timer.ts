import { Injectable } from '@nestjs/common';
import { PeriodicTask } from '../../common/periodic-task';
import type { JournalEntry } from '../journal/entries';
import { Journal } from '../journal/journal';
import { Leadership } from '../journal/leadership';
import { BedRegistry } from './bed-registry';

/** Resumes monitoring when a standby's time is up. */
@Injectable()
export class StandbyTimer extends PeriodicTask {
  constructor(
    private readonly beds: BedRegistry,
    private readonly journal: Journal,
    private readonly leadership: Leadership,
  ) {
    super();
  }

  protected async run(at: number): Promise<void> {
    if (!this.leadership.isLeader()) return;
    const entries = this.beds
      .all()
      .filter(({ standby }) => (standby?.until ?? Infinity) <= at)
      .map(({ ward, bed, stay }): JournalEntry => ({
        type: 'bed',
        ward,
        bed,
        forStay: stay,
        action: 'resume',
        patch: { state: 'monitoring' },
        at,
      }));
    if (entries.length > 0) await this.journal.append(...entries);
  }
}
