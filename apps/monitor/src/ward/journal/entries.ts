import type { AlarmEvent, AuditRecord, BedAddress } from '@wardbeat/protocol';
import type { AlarmMessage } from '../../store/alarm-store';
import type { Learned, LiveSnapshot, Segment, Stay } from '../../store/segments/segment';
import type { BedRecord, CareRecord, CareScope } from '../../store/ward-store';

export type BedAction = 'admit' | 'label' | 'standby' | 'resume' | 'discharge' | 'relearn' | 'remove';

/** The analysis or a watchdog says that an alarm's condition began or ended. Times are epoch milliseconds. */
export interface Condition extends Stay {
  readonly event: AlarmEvent;
}

export type BedEntry = BedAddress & { type: 'bed'; action: BedAction; patch: Partial<BedRecord> };

export type AlarmEntry =
  | ({ type: 'condition' } & Condition)
  | { type: 'acknowledge'; id: string }
  | { type: 'verdict'; id: string; verdict: boolean | null }
  | { type: 'escalate'; id: string }
  | { type: 'remind'; id: string; nth: number }
  | ({ type: 'audio-pause'; until: number | null } & BedAddress);

export type CareEntry = CareScope & { type: 'care'; patch: Partial<Pick<CareRecord, 'limits' | 'methods'>> };

export interface AccessEntry {
  type: 'access';
  action: 'login' | 'login-refused' | 'logout';
  /** The network address that the request came from. */
  address: string;
  endedSession?: string;
}

/** Journals up to version 2 carried the signal too. An instance that is upgraded may have some left to apply. */
export interface SignalEntry {
  type: 'signal';
  segments: Segment[];
  learned?: Learned[];
}

export interface Stamp {
  /** The monitor's clock when the entry was made. Applying an entry reads no clock. */
  at: number;
  /** Who asked for it; left out when the monitor did. */
  user?: string;
}

/** Every change of state, as plain data that survives `structuredClone`. Applying one twice changes nothing. */
export type JournalEntry = Stamp &
  (
    | SignalEntry
    | ({ type: 'leads'; signal: BedRecord['signal'] } & Stay)
    | ({ type: 'bed-seen' } & BedAddress)
    | ({ type: 'export'; detail: AuditRecord['detail'] } & BedAddress)
    | BedEntry
    | AlarmEntry
    | CareEntry
    | AccessEntry
  );

/** What an entry comes to: each is stored, then announced. */
export type Change = { at: number } & (
  | { type: 'segment'; segment: Segment }
  | { type: 'snapshot'; stay: Stay; snapshot: LiveSnapshot }
  | { type: 'forgotten'; stay: Stay }
  | { type: 'alarm'; message: AlarmMessage }
  | { type: 'bed'; record: BedRecord; action?: BedAction }
  | { type: 'care'; record: CareRecord }
  | { type: 'audit'; record: AuditRecord }
  | { type: 'ended-session'; id: string }
);
