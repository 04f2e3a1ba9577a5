const FAILURES = 3;
const WITHIN_MS = 600_000;

/** Tells a failure that keeps coming back, which a restored snapshot may be the cause of, from a single one. */
export class FailureStreak {
  private recentMs: number[] = [];

  /** True for the third failure within ten minutes. */
  add(nowMs: number): boolean {
    this.recentMs = [...this.recentMs.filter((ms) => nowMs - ms < WITHIN_MS), nowMs].slice(-FAILURES);
    return this.recentMs.length === FAILURES;
  }
}
