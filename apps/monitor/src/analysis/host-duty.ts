import type { BedAddress } from '@wardbeat/protocol';
import type { Stay } from '../store/segments/segment';
import type { JournalEntry } from '../ward/journal/entries';
import type { BedStart, ShardReport } from './messages';

/** Which beds a `BedHost` runs, from when, and what becomes of their results. */
export interface HostDuty {
  covers(address: BedAddress): boolean;

  /** The time on the clock of the shards' ticks. */
  nowMs(address: BedAddress): number;

  /** What goes before what the registry says of a stay's past. It must not fail. */
  pastOf(stay: Stay): Promise<Pick<BedStart, 'history' | 'replayUntilMs'>>;

  /** Deals with the report's signal, and calls `record` with the part of the report that counts, if any does. */
  review(report: ShardReport, record: (counting: ShardReport) => void): void;

  append(entries: JournalEntry[]): void;
}
