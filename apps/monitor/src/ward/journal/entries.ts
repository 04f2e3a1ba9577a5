import type { AlarmEvent, AuditRecord, BedAddress, Device } from '@wardbeat/protocol';
import type { AlarmMessage } from '../../store/alarm-store';
import type { StoredRemark } from '../../store/remark-store';
import type { Learned, LiveSnapshot, Segment, Stay } from '../../store/segments/segment';
import type { Forwarding, StayRecord } from '../../store/stay-store';
import type { BedRecord, CareRecord, CareScope } from '../../store/ward-store';

export type BedAction =
  'admit' | 'label' | 'patient' | 'move' | 'standby' | 'resume' | 'discharge' | 'relearn' | 'remove';

/** The analysis or a watchdog says that an alarm's condition began or ended. Times are epoch milliseconds. */
export interface Condition extends Stay {
  readonly event: AlarmEvent;
}

/** The analysis says that the bed's device is another now, or in another state. `t` is the time of the signal. */
export interface DeviceReport extends Stay {
  readonly device: Device;
  /** Two devices send to the bed. */
  readonly isContested: boolean;
  readonly t: number;
}

/** With `forStay`, it does not apply to a patient who came into the bed meanwhile. */
export type BedEntry = BedAddress & {
  type: 'bed';
  action: BedAction;
  patch: Partial<BedRecord>;
  forStay?: number;
};

/** All the moves happen, or none. */
export interface MoveEntry {
  type: 'move';
  moves: { from: Stay; to: BedAddress }[];
}

/** It carries the stay, as the store may not have it yet where the entry is applied. */
export interface ReadmitEntry {
  type: 'readmit';
  stay: StayRecord;
  /** The number that the empty bed had. */
  emptyStay: number;
}

export type RemarkEntry = { type: 'remark'; stay: Stay } & (
  { action: 'add'; remark: StoredRemark } | { action: 'remove'; remark: Omit<StoredRemark, 'content'> }
);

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
    | ({ type: 'bed-seen' | 'ignored-frame' } & BedAddress)
    | ({ type: 'export'; detail: AuditRecord['detail'] } & BedAddress)
    | BedEntry
    | ({ type: 'device' } & DeviceReport)
    | ({ type: 'same-patient' } & Stay)
    | MoveEntry
    | ReadmitEntry
    | RemarkEntry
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
  | { type: 'past-stay'; record: StayRecord | Forwarding }
  | { type: 'alarms-moved'; from: Stay; to: Stay }
  | RemarkEntry
  | { type: 'care'; record: CareRecord }
  | { type: 'audit'; record: AuditRecord }
  | { type: 'ended-session'; id: string }
);
