import type { Signal } from '@preact/signals';
import type { Clock, TimeSpan } from '@wardbeat/display';
import type { ReferenceBeat, StayDetails } from '@wardbeat/protocol';

/** What the paper and the panels of a stay's review share. */
export interface Workspace {
  stay: StayDetails;
  span: TimeSpan;
  clock: Clock;
  /** The time in the middle of the paper. */
  atMs: Signal<number>;
  /** Rises with each correction and strip, so that what shows them loads again. */
  revision: Signal<number>;
  /** Empty without reference annotations. */
  reference: readonly ReferenceBeat[];
  goTo(timeMs: number): void;
}

/** The stay in pages of `lengthMs` from a whole `unitMs` of its clock: the one that the paper is on. */
export function pageOf({ span, clock, atMs }: Workspace, lengthMs: number, unitMs: number): TimeSpan {
  const firstMs = span.fromMs - ((span.fromMs - clock.zeroBefore(span.fromMs)) % unitMs);
  const fromMs = firstMs + Math.floor((Math.min(atMs.value, span.toMs - 1) - firstMs) / lengthMs) * lengthMs;
  return { fromMs, toMs: fromMs + lengthMs };
}
