import type { MessagePort } from 'node:worker_threads';
import type { ShardReport } from './messages';

/** Sees a shard's reports in the shard's thread, and sends on what the host is to get. */
export type ReportFilter = (report: ShardReport, send: (report: ShardReport) => void) => void;

export interface ThreadPlan {
  /** It must call `serveShard`. */
  readonly script: string;
  readonly data: unknown;
  readonly ports?: MessagePort[];
}

/** Where a shard runs: in a thread of its own, which is planned anew if it fails, or in the host's. */
export type ShardSite = { thread(): ThreadPlan } | { filter?: ReportFilter };

export const passOn: ReportFilter = (report, send) => send(report);
