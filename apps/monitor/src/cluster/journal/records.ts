/* What instances write to the journal. A message is JSON: `{ version, sender, records }`. */
import { InputError } from '@wardbeat/protocol';
import type { JournalEntry } from '../../ward/journal/entries';
import type { Troubles } from '../../ward/journal/leadership';

/** Version 2 adds the `remind` entry and snapshots. A message of version 1 reads as it is. */
export const JOURNAL_VERSION = 2;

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

/** Packed waveforms and snapshots are the only bytes in a record, and travel as Base64. */
export function encodeRecord(record: JournalRecord): string {
  if (record.type !== 'entry' || record.entry.type !== 'signal') return JSON.stringify(record);
  const encoded = convertBytes(record.entry, (bytes) => Buffer.from(bytes).toString('base64'));
  return JSON.stringify({ ...record, entry: { ...record.entry, ...encoded } });
}

export function encodeMessage(sender: string, encodedRecords: string[]): string {
  return `{"version":${JOURNAL_VERSION},"sender":"${sender}","records":[${encodedRecords.join()}]}`;
}

export function decodeMessage(text: string): JournalMessage {
  const message = JSON.parse(text) as JournalMessage;
  checkVersion(message.version);
  for (const record of message.records) {
    if (record.type !== 'entry' || record.entry.type !== 'signal') continue;
    Object.assign(
      record.entry,
      convertBytes(record.entry, (base64) => Buffer.from(String(base64), 'base64')),
    );
  }
  return message;
}

function convertBytes(
  { segments, learned }: Extract<JournalEntry, { type: 'signal' }>,
  convert: (bytes: Uint8Array) => unknown,
): object {
  return {
    segments: segments.map((segment) => ({
      ...segment,
      waveform: segment.waveform && convert(segment.waveform),
    })),
    learned: learned?.map(({ snapshot, ...stay }) => ({
      ...stay,
      snapshot: snapshot && { ...snapshot, bytes: convert(snapshot.bytes) },
    })),
  };
}
