/* What instances write to the journal. A message is JSON: `{ version, sender, records }`. */
import { InputError } from '@wardbeat/protocol';
import type { JournalEntry, SignalEntry } from '../../ward/journal/entries';
import type { Troubles } from '../../ward/journal/leadership';

/**
 * Version 2 adds the `remind` entry and snapshots, version 3 has `leads` in place of `signal`, and version 4 adds
 * moves, remarks and devices. All are read.
 */
export const JOURNAL_VERSION = 4;

export interface Renewal {
  type: 'renewal';
  name: string;
  leaseMs: number;
  /** Only an instance that has caught up is admitted. One that is a member stays one either way. */
  isReady: boolean;
  troubles: Troubles;
  /** On the sender's own monotonic clock, and of use only to the sender. */
  sentMs: number;
}

/** Counts only if the partition's lease has the same epoch where the record lands in the journal. */
export interface Fence {
  partition: number;
  epoch: number;
}

export type JournalRecord =
  | Renewal
  | { type: 'leave' }
  | { type: 'entry'; entry: JournalEntry; fence?: Fence }
  /** Acknowledges a partition's frames up to this time of the log. It follows their results. */
  | { type: 'checkpoint'; timeMs: number; fence: Fence }
  | { type: 'delivered'; output: string; position: number };

export interface JournalMessage {
  version: number;
  /** Names one run of one instance. */
  sender: string;
  records: JournalRecord[];
}

export function checkVersion(version: number): void {
  if (version <= JOURNAL_VERSION) return;
  throw new InputError(
    `The cluster's journal has version ${version}; this release reads version ${JOURNAL_VERSION}.`,
  );
}

export function encodeRecord(record: JournalRecord): string {
  return JSON.stringify(record);
}

export function encodeMessage(sender: string, encodedRecords: string[]): string {
  return `{"version":${JOURNAL_VERSION},"sender":"${sender}","records":[${encodedRecords.join()}]}`;
}

export function decodeMessage(text: string): JournalMessage {
  const message = JSON.parse(text) as JournalMessage;
  checkVersion(message.version);
  for (const record of message.records)
    if (record.type === 'entry' && record.entry.type === 'signal') decodeBytes(record.entry);
  return message;
}

/** Packed waveforms and snapshots travelled as Base64. */
function decodeBytes({ segments, learned = [] }: SignalEntry): void {
  const decode = (base64: unknown): Uint8Array => Buffer.from(String(base64), 'base64');
  for (const segment of segments)
    if (segment.waveform) Object.assign(segment, { waveform: decode(segment.waveform) });
  for (const { snapshot } of learned)
    if (snapshot) Object.assign(snapshot, { bytes: decode(snapshot.bytes) });
}
