import type { FeatureRow } from './feature-row';

/** The answers to four questions about a beat, as log odds. */
export interface BeatOdds {
  readonly paced: number;
  /** If not paced: did it start in a ventricle, wholly or in part? */
  readonly ventricular: number;
  /** If so: did it fuse with a conducted beat? */
  readonly fusion: number;
  /** If not: is it a supraventricular ectopic beat? */
  readonly supraventricular: number;
}

/**
 * What the detector and the classifier ask. Training stands in here to collect its examples from the
 * very pipeline that it trains, and finds their labels by `sample`, the place in the stream.
 */
export interface BeatModel {
  /** It is asked about plain normal beats too. Those need no model, but one is trained on them. */
  readonly seesPlainBeats?: boolean;
  /** The rows that it will be asked about are made by this. */
  createRow(): FeatureRow;
  /** The log odds that a peak of the envelope is a QRS complex. */
  judgePeak(row: FeatureRow, sample: number): number;
  judgeBeat(row: FeatureRow, sample: number): BeatOdds;
}
