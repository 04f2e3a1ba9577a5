import { bedKey } from '@wardbeat/protocol';
import type { LiveSnapshot, Stay } from '../store/segments/segment';
import { FailureStreak } from './failure-streak';
import type { ReportDraft } from './report-draft';

/** Holds a bed's latest snapshot for its next stream, and reports each change for the store. */
export class SnapshotKeeper {
  private readonly failures = new FailureStreak();

  constructor(
    private readonly stay: Stay,
    private readonly draft: ReportDraft,
    public latest?: LiveSnapshot,
  ) {}

  keep(snapshot: LiveSnapshot): void {
    this.latest = snapshot;
    this.draft.learn({ ...this.stay, snapshot });
  }

  forget(): void {
    this.latest = undefined;
    this.draft.learn({ ...this.stay, snapshot: null });
  }

  /** Forgets a snapshot that cannot be used, and has the cause logged. */
  refuse(cause: string): void {
    this.forget();
    this.draft.report.warnings.push(`${bedKey(this.stay)} starts without its snapshot. ${cause}`);
  }

  onFailure(atMs: number): void {
    if (this.failures.add(atMs) && this.latest) this.refuse('The analysis keeps failing with it');
  }
}
