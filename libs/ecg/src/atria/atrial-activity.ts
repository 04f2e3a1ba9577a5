import { floatsAt, kernels, results } from '../kernels/kernels';
import { FLOAT_BYTES, STRIP_BEAT_AT, STRIP_LENGTH } from '../kernels/layout';
import { RestSlot } from '../kernels/result-slots';
import type { FeatureRow } from '../model/feature-row';
import { TINY } from '../numbers';

/*
 * A P wave comes at the same distance before each QRS complex, so the stretches before the complexes look
 * alike. Fibrillatory waves have no fixed phase: they make those stretches differ, and cancel in their mean.
 * Everything is measured on the slope of the signal, which baseline wander hardly touches.
 */

export interface AtrialActivity {
  likeness: number;
  /** Where the T wave of the beat before is furthest away. */
  likenessAfterLongIntervals: number;
  likenessCloseToQrs: number;
  likenessToBestPartner: number;
  typicalShare: number;
  /** Sizes are shares of the QRS complex. The rest is what the mean P wave does not explain. */
  pWaveSize: number;
  pWaveMv: number;
  restSize: number;
  /** Low for fibrillatory waves, high for muscle noise. */
  restRoughness: number;
  /** Low when noise has been taken for beats. */
  qrsLikeness: number;
}

export const MIN_STRIPS = 4;

/* Lengths in the coarse samples of a strip. */
const P_LENGTH = 15;
const CLOSE_LENGTH = 9;
const EARLIEST_ONSET = STRIP_BEAT_AT - 8;
const LATEST_ONSET = STRIP_BEAT_AT - 2;
/** The QRS complex starts where the slope first passes this share of its steepest. */
const ONSET_SLOPE_SHARE = 0.12;
const TYPICAL_LIKENESS = 0.7;

const MEAN_STRIP = kernels.MEAN_STRIP.value;
const meanStrip = floatsAt(MEAN_STRIP, STRIP_LENGTH);

export function clarity(lead: AtrialActivity): number {
  return lead.likenessAfterLongIntervals + lead.qrsLikeness;
}

/** Of the strips that `readStrip` has loaded, which are sorted by falling RR interval. */
export function measureStrips(count: number): AtrialActivity {
  const qrsLikeness = kernels.stripLikeness(count, EARLIEST_ONSET, STRIP_LENGTH);
  const qrsSize = meanStripSize(EARLIEST_ONSET, STRIP_LENGTH);
  const to = qrsOnset();
  const from = to - P_LENGTH;
  const longCount = Math.max(MIN_STRIPS, count >> 1);
  const close = kernels.stripLikeness(longCount, to - CLOSE_LENGTH, to);
  const all = kernels.stripLikeness(count, from, to);
  // High also when P waves come in a few shapes, as with frequent atrial ectopy.
  const partner = kernels.likenessToBestPartner(count, Math.min(count - 1, MIN_STRIPS), from, to);
  const afterLong = kernels.stripLikeness(longCount, from, to);
  const pSize = meanStripSize(from, to);
  kernels.measureStripRest(longCount, from, to);
  return {
    likeness: all,
    likenessAfterLongIntervals: afterLong,
    likenessCloseToQrs: close,
    likenessToBestPartner: partner,
    typicalShare: kernels.countTypicalStrips(count, from, to, TYPICAL_LIKENESS * pSize) / count,
    pWaveSize: pSize / qrsSize,
    pWaveMv: pSize,
    restSize: results[RestSlot.Size] / longCount / qrsSize,
    restRoughness: results[RestSlot.Steps] / results[RestSlot.Size],
    qrsLikeness,
  };
}

export function describeActivity(activity: AtrialActivity, row: FeatureRow): void {
  row.startGroup('atria');
  row.put('likeness', activity.likeness);
  row.put('likenessAfterLongIntervals', activity.likenessAfterLongIntervals);
  row.put('likenessCloseToQrs', activity.likenessCloseToQrs);
  row.put('likenessToBestPartner', activity.likenessToBestPartner);
  row.put('typicalShare', activity.typicalShare);
  row.put('pWaveSize', activity.pWaveSize);
  row.put('pWaveMv', activity.pWaveMv);
  row.put('restSize', activity.restSize);
  row.put('restRoughness', activity.restRoughness);
  row.put('qrsLikeness', activity.qrsLikeness);
}

function meanStripSize(from: number, to: number): number {
  const start = MEAN_STRIP + from * FLOAT_BYTES;
  return Math.sqrt(kernels.dot(start, start, to - from)) + TINY;
}

function qrsOnset(): number {
  let steepest = 0;
  for (let i = EARLIEST_ONSET; i < STRIP_LENGTH; i++) steepest = Math.max(steepest, Math.abs(meanStrip[i]));
  let onset = LATEST_ONSET;
  const isSteep = (i: number): boolean => Math.abs(meanStrip[i]) > ONSET_SLOPE_SHARE * steepest;
  while (onset > EARLIEST_ONSET && isSteep(onset - 1)) onset--;
  return onset - 1;
}
