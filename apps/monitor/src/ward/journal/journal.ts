import type { JournalEntry } from './entries';

export const OUT_OF_STEP = 'This instance is out of step with its cluster.';

/** The only way to change state. It puts entries in one order and hands them to the `Ledger`. */
export abstract class Journal {
  /** False while an instance of a cluster may be missing entries. What it knows must then not be shown. */
  abstract readonly isCurrent: boolean;

  /** Resolves once this instance has applied the entries. */
  abstract append(...entries: JournalEntry[]): Promise<void>;
}
