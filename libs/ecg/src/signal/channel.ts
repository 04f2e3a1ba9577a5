import { type Address, floatsAt } from '../kernels/kernels';
import { HISTORY_SAMPLES, LeadPart, TICK_SAMPLES } from '../kernels/layout';
import type { Lead, LeadState } from '../ticks';

/**
 * One lead on its way through the stages. Its samples and wavelet bands are in the block `at`, by `LeadPart`.
 * Each group of fields is written by the stage named above it.
 */
export class Channel implements Lead {
  // resample
  /** The samples of this tick, with NaN for missing ones. */
  readonly rawMv: Float32Array;

  // filter
  readonly ringAt: Address;
  readonly filteredMv: Float32Array;
  /** How far the raw signal went up and down in this tick; NaN if any of it is missing. */
  travelMv = NaN;
  /** Which way the amplifier slides while it settles, and 0 once it has. */
  settlingSign = 0;

  // assessQuality
  isAssessed = false;
  state: LeadState = 'missing';
  flatS = 0;
  isAtRest = false;
  /** The level of the raw signal between its waves, its mean, and how many ticks those have seen. */
  baselineMv = 0;
  meanMv = 0;
  liveTicks = 0;
  quality = 0;
  /** The envelope between the waves, over the last second. */
  floor = 0;
  /** The top of the envelope over the last two seconds. */
  recentPeak = 0;
  /** How far to trust it beside another lead: 0 when it carries nothing. */
  weight = 0;

  // detectQrs
  /** The envelope's usual height at a beat; 0 until there has been one. */
  qrsHeight = 0;
  /** The usual share of the sharp envelope in that height. */
  qrsSharpness = 0.5;

  constructor(
    readonly name: string,
    /** Its place among all the leads that the patient has had. */
    readonly index: number,
    readonly at: Address,
  ) {
    this.rawMv = floatsAt(at + LeadPart.Raw, TICK_SAMPLES).fill(NaN);
    this.ringAt = at + LeadPart.Filtered;
    this.filteredMv = floatsAt(this.ringAt, HISTORY_SAMPLES);
  }
}
