import { Injectable } from '@nestjs/common';
import { type Learned, readingOf } from '../../store/segments/segment';
import { AlarmBook } from '../alarms/alarm-book';
import { BedRegistry } from '../beds/bed-registry';
import { CarePlans } from '../beds/care-plans';
import { EndedSessions } from '../ended-sessions';
import { audit } from './audit';
import { ChangeWriter } from './change-writer';
import type { BedEntry, Change, JournalEntry, SignalEntry, Stamp } from './entries';
import { EventBus } from './event-bus';

/** Applies journal entries in three steps: decide what changes, store it, tell the subscribers. */
@Injectable()
export class Ledger {
  constructor(
    private readonly beds: BedRegistry,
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
        return this.decideBed(entry);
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

  /** A new stay starts with no alarms and none of the last patient's limits, methods or snapshot. */
  private decideBed(entry: BedEntry & Stamp): Change[] {
    const { ward, bed, action, patch, at } = entry;
    const newStay = patch.stay !== undefined;
    const stay = { ward, bed, stay: this.beds.stayNumber(entry) };
    if (patch.stay !== undefined && patch.stay <= stay.stay) return [];
    return [
      ...(newStay || patch.state === 'standby' ? this.alarms.stopMonitoring(entry, at) : []),
      ...(newStay
        ? [this.care.update({ type: 'care', ward, bed, at, patch: { limits: {}, methods: null } })]
        : []),
      this.beds.update(entry, action === 'relearn' ? { ...patch, relearnedAt: at } : patch, at, action),
      // After the bed's change, which makes a stream hand in its last snapshot.
      ...(newStay || action === 'relearn' ? [{ type: 'forgotten', stay, at } as const] : []),
      ...audit(entry, action, entry),
    ];
  }

  private announce(change: Change): void {
    if (change.type === 'alarm') this.bus.alarms$.next(change.message);
    if (change.type === 'bed') this.bus.beds$.next(change);
    if (change.type === 'care') this.bus.care$.next(change.record);
    if (change.type === 'forgotten') this.bus.forgotten$.next(change.stay);
  }
}
