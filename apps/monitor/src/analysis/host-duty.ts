import type { BedAddress } from '@wardbeat/protocol';
import type { JournalEntry } from '../ward/journal/entries';
import type { BedStart, ShardReport } from './messages';

/** Which beds a `BedHost` runs, from when, and what becomes of their results. */
export interface HostDuty {
  covers(address: BedAddress): boolean;

  startOf(address: BedAddress): Pick<BedStart, 'nowMs' | 'replayUntilMs'>;

  /** Calls `record` with the part of the report that counts, if any does. */
  review(report: ShardReport, record: (counting: ShardReport) => void): void;

  append(entries: JournalEntry[]): void;
}
