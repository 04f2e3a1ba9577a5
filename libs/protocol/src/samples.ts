/**
 * A stretch of evenly spaced samples: what readers, simulators and devices give to the analysis.
 *
 * Blocks come in order and in any size. One that starts more than half a sample after the previous one
 * ended marks a gap. The rate and the leads may change from one block to the next.
 */
export interface SampleBlock {
  /** Stream time of the first sample: seconds since the record or the bed's stream began. */
  readonly startS: number;
  readonly rateHz: number;
  readonly leads: readonly string[];
  /** One array per lead, all of one length. NaN is a missing sample. */
  readonly samplesMv: readonly Float32Array[];
  /** The device reports a loose electrode. */
  readonly leadOff?: boolean;
}

export const MIN_RATE_HZ = 100;
export const MAX_RATE_HZ = 2000;

/** The stream time at which the next block starts when there is no gap. */
export function blockEndS(block: SampleBlock): number {
  return block.startS + block.samplesMv[0].length / block.rateHz;
}

export function areSameLeads(one: readonly string[], other: readonly string[]): boolean {
  return one === other || (one.length === other.length && one.every((name, lead) => name === other[lead]));
}
