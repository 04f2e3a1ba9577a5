/*
 * Scorers must see the records in order, in one thread, and only they know which analyses a record needs. So any
 * thread first scores a record for nothing but those analyses, and the real scoring then finds them at hand.
 */
import type { Recall, Scorer, TestSetup } from '@wardbeat/evaluation';
import { type VersionFlags, versionsOf } from './record-versions';

/** The results of one record's costly steps, by name. */
export type Steps = Map<string, unknown>;

/** A step that warns or fails is left out. The real scoring runs it again, and so tells of it at the right place. */
export function rehearse(path: string, flags: VersionFlags, setup: TestSetup, scorers: Scorer[]): Steps {
  const steps: Steps = new Map();
  let warningCount = 0;
  const onWarning = (): void => void warningCount++;
  const keep: Recall = (step, compute) => {
    const countBefore = warningCount;
    const result = compute();
    if (warningCount === countBefore) steps.set(step, result);
    return result;
  };
  try {
    for (const record of versionsOf(path, flags, { ...setup, onNoSignal: onWarning }, keep, onWarning))
      for (const scorer of scorers) scorer.add(record);
  } catch {
    // The real scoring meets the same failure.
  }
  return steps;
}

export function recallFrom(steps: Steps): Recall {
  return <Result>(step: string, compute: () => Result) =>
    steps.has(step) ? (steps.get(step) as Result) : compute();
}
