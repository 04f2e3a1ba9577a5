import { Injectable } from '@nestjs/common';
import { type Learned, readingOf } from '../../store/segments/segment';
import { AlarmBook } from '../alarms/alarm-book';
import { BedRegistry } from '../beds/bed-registry';
import { CarePlans } from '../beds/care-plans';
import { DeviceBook } from '../beds/device-book';
import { StayBook } from '../beds/stay-book';
import { EndedSessions } from '../ended-sessions';
import { audit, auditRemark } from './audit';
import { ChangeWriter } from './change-writer';
import type { Change, JournalEntry, SignalEntry, Stamp } from './entries';
import { EventBus } from './event-bus';

/** Applies journal entries in three steps: decide what changes, store it, tell the subscribers. */
@Injectable()
export class Ledger {
  constructor(
    private readonly beds: BedRegistry,
    private readonly stays: StayBook,
    private readonly devices: DeviceBook,
    private readonly care: CarePlans,
    private readonly alarms: AlarmBook,
    private readonly sessions: EndedSessions,
    private readonly writer: ChangeWriter,
    private readonly bus: EventBus,
  ) {}

  apply(entries: readonly JournalEntry[]): void {
    const changes = entries.flatMap((entry) => this.decide(entry));
    this.writer.write(changes);
    for (const change of changes) this.announce(change);
  }

  private decide(entry: JournalEntry): Change[] {
    switch (entry.type) {
      case 'signal':
        return this.decideSignal(entry);
      case 'leads':
        return this.beds.isMonitored(entry)
          ? [this.beds.update(entry, { signal: entry.signal }, entry.at)]
          : [];
      case 'bed-seen':
        return this.beds.find(entry) ? [] : [this.beds.update(entry, { removed: false }, entry.at)];
      case 'bed':
        return this.stays.decideBed(entry);
      case 'move':
        return this.stays.decideMove(entry);
      case 'readmit':
        return this.stays.decideReadmit(entry);
      case 'ignored-frame':
        return this.stays.decideIgnoredFrame(entry);
      case 'device':
        return this.devices.decide(entry);
      case 'same-patient':
        return this.devices.decideSamePatient(entry);
      case 'remark':
        return [entry, ...auditRemark(entry)];
      case 'export':
        return audit(entry, 'export', entry, entry.detail);
      case 'access':
        return this.sessions.decide(entry);
      case 'care':
        return [
          this.care.update(entry),
          ...audit(entry, `set-${Object.keys(entry.patch)}`, entry, entry.patch),
        ];
      default:
        return this.alarms.decide(entry);
    }
  }

  private decideSignal({ segments, learned = [], at }: SignalEntry & Stamp): Change[] {
    this.beds.takeReadings(segments.map(readingOf));
    return [
      ...segments.flatMap(({ signal, ...stay }) =>
        signal ? this.decide({ ...stay, type: 'leads', signal, at }) : [],
      ),
      ...segments.map((segment): Change => ({ type: 'segment', segment, at })),
      ...learned.flatMap((each) => this.decideLearned(each, at)),
    ];
  }

  private decideLearned({ snapshot, ...stay }: Learned, at: number): Change[] {
    if (this.beds.find(stay)?.record.stay !== stay.stay) return [];
    return [snapshot ? { type: 'snapshot', stay, snapshot, at } : { type: 'forgotten', stay, at }];
  }

  private announce(change: Change): void {
    if (change.type === 'alarm') this.bus.alarms$.next(change.message);
    if (change.type === 'bed') this.bus.beds$.next(change);
    if (change.type === 'care') this.bus.care$.next(change.record);
    if (change.type === 'remark') this.bus.remarks$.next(change);
    if (change.type === 'forgotten') this.bus.forgotten$.next(change.stay);
  }
}
