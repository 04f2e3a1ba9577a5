import { Inject, Injectable } from '@nestjs/common';
import { alarmsToRemindOf, canRemind, overdueAlarms } from '@wardbeat/alarms';
import { type BedAddress, bedKey } from '@wardbeat/protocol';
import { PeriodicTask } from '../../common/periodic-task';
import { SETTINGS, type Settings } from '../../settings/schema';
import { BedRegistry } from '../beds/bed-registry';
import { CarePlans } from '../beds/care-plans';
import type { JournalEntry } from '../journal/entries';
import { Journal } from '../journal/journal';
import { Leadership } from '../journal/leadership';
import { AlarmBook } from './alarm-book';

/** What happens to alarms as time passes: audio pauses expire, unanswered alarms escalate, answered ones remind. */
@Injectable()
export class Escalation extends PeriodicTask {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly alarms: AlarmBook,
    private readonly beds: BedRegistry,
    private readonly care: CarePlans,
    private readonly journal: Journal,
    private readonly leadership: Leadership,
  ) {
    super();
  }

  protected async run(at: number): Promise<void> {
    if (!this.leadership.isLeader()) return;
    const entries = [...this.expiredPauses(at), ...this.escalations(at), ...this.reminders(at)];
    if (entries.length > 0) await this.journal.append(...entries);
  }

  private expiredPauses(at: number): JournalEntry[] {
    return this.beds
      .all()
      .filter(({ audioPausedUntil }) => audioPausedUntil !== null && audioPausedUntil <= at)
      .map(({ ward, bed }) => ({ type: 'audio-pause', ward, bed, until: null, at }));
  }

  private escalations(at: number): JournalEntry[] {
    const waiting = this.alarms.open().filter(({ state, escalated }) => state === 'raised' && !escalated);
    return bedsOf(waiting)
      .flatMap((address) => overdueAlarms(this.alarms.ofBed(address), at, this.settings.escalateAfterS))
      .map(({ id }) => ({ type: 'escalate', id, at }));
  }

  private reminders(at: number): JournalEntry[] {
    const lasting = this.alarms.open().filter(canRemind);
    return bedsOf(lasting)
      .flatMap((address) =>
        alarmsToRemindOf(this.alarms.ofBed(address), at, this.care.planOf(address).limits),
      )
      .map(({ id, reminders = 0 }) => ({ type: 'remind', id, nth: reminders + 1, at }));
  }
}

function bedsOf(alarms: BedAddress[]): BedAddress[] {
  return [...new Map(alarms.map((alarm) => [bedKey(alarm), alarm])).values()];
}
