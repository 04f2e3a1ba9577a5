import { type Learned, stayKey } from '../store/segments/segment';
import type { Rejection, ShardReport } from './messages';

const MAX_SEGMENTS = 200;

/** The results that a shard has not sent yet. */
export class ReportDraft {
  report = emptyReport();
  private readonly rejections = new Map<string, Rejection>();
  private readonly learned = new Map<string, Learned>();

  /** An alarm does not wait for the next tick, and neither does a large burst. */
  get isDue(): boolean {
    return this.report.conditions.length > 0 || this.report.segments.length >= MAX_SEGMENTS;
  }

  reject(rejection: Omit<Rejection, 'count'>): void {
    const key = `${rejection.cause} ${rejection.topic}`;
    this.rejections.set(key, { ...rejection, count: (this.rejections.get(key)?.count ?? 0) + 1 });
  }

  /** Of a stay's snapshots only the last counts. */
  learn(learned: Learned): void {
    this.learned.set(stayKey(learned), learned);
  }

  take(): ShardReport {
    const report = {
      ...this.report,
      rejections: [...this.rejections.values()],
      learned: [...this.learned.values()],
    };
    this.report = emptyReport();
    this.rejections.clear();
    this.learned.clear();
    return report;
  }
}

export function emptyReport(): ShardReport {
  return {
    segments: [],
    learned: [],
    readings: [],
    conditions: [],
    devices: [],
    questions: [],
    rejections: [],
    failures: [],
    warnings: [],
    batchesDone: 0,
  };
}
