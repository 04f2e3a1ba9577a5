import { floatsAt, kernels, results } from '../../kernels/kernels';
import { FLOAT_BYTES, MAX_STRIPS, STRIP_BEAT_AT, STRIP_LENGTH } from '../../kernels/layout';
import { RestSlot } from '../../kernels/result-slots';
import type { FeatureRow } from '../../model/feature-row';
import { TINY } from '../../numbers';
import { ANALYSIS_RATE_HZ, type BeatTick, HISTORY_SAMPLES } from '../../ticks';
import type { BeatHistory } from '../beat-history';
import { sampleAt } from '../../signal/ring-reading';

/*
 * A P wave comes at the same distance before each QRS complex, so the stretches before the complexes look
 * alike. Fibrillatory waves have no fixed phase: they make those stretches differ, and cancel in their mean.
 * Everything is measured on the slope of the signal, which baseline wander hardly touches.
 */

interface AtrialActivity {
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

const MIN_BEATS = 4;
const OLDEST_BEAT_S = HISTORY_SAMPLES / ANALYSIS_RATE_HZ - 1;

/* Lengths in the coarse samples of a strip. */
const P_LENGTH = 15;
const CLOSE_LENGTH = 9;
const EARLIEST_ONSET = STRIP_BEAT_AT - 8;
const LATEST_ONSET = STRIP_BEAT_AT - 2;
/** The QRS complex starts where the slope first passes this share of its steepest. */
const ONSET_SLOPE_SHARE = 0.12;
const TYPICAL_LIKENESS = 0.7;

/** The numbers of the beats whose strips are compared, and the interval before each. */
const beats = new Float64Array(MAX_STRIPS);
const intervalsS = new Float64Array(MAX_STRIPS);

const MEAN_STRIP = kernels.MEAN_STRIP.value;
const meanStrip = floatsAt(MEAN_STRIP, STRIP_LENGTH);

/** Describes the lead that shows P waves best. False when there are too few beats to tell. */
export function describeAtria(history: BeatHistory, first: number, step: BeatTick, row: FeatureRow): boolean {
  const count = sortByFallingInterval(history, first, step.endS - OLDEST_BEAT_S);
  if (count < MIN_BEATS) return false;
  let best: AtrialActivity | undefined;
  for (const { ringAt } of step.chosenLeads) {
    for (let strip = 0; strip < count; strip++)
      kernels.readStrip(strip, ringAt, sampleAt(history.timeOf(beats[strip])));
    const activity = measureLead(count);
    if (!best || clarity(activity) > clarity(best)) best = activity;
  }
  row.startGroup('atria');
  for (const name in best) row.put(name, best[name as keyof AtrialActivity]);
  return true;
}

/** Takes the latest beats after `oldestS` that are not ventricular, and gives their count. */
function sortByFallingInterval(history: BeatHistory, first: number, oldestS: number): number {
  let count = 0;
  for (let beat = history.count - 1; beat >= first && count < MAX_STRIPS; beat--) {
    if (history.isVentricular(beat) || history.timeOf(beat) <= oldestS) continue;
    const intervalS = history.intervalBeforeS(beat);
    let place = count++;
    for (; place > 0 && intervalsS[place - 1] <= intervalS; place--) {
      intervalsS[place] = intervalsS[place - 1];
      beats[place] = beats[place - 1];
    }
    intervalsS[place] = intervalS;
    beats[place] = beat;
  }
  return count;
}

function clarity(lead: AtrialActivity): number {
  return lead.likenessAfterLongIntervals + lead.qrsLikeness;
}

/** Strips are sorted by falling RR interval. */
function measureLead(count: number): AtrialActivity {
  const qrsLikeness = kernels.stripLikeness(count, EARLIEST_ONSET, STRIP_LENGTH);
  const qrsSize = meanStripSize(EARLIEST_ONSET, STRIP_LENGTH);
  const to = qrsOnset();
  const from = to - P_LENGTH;
  const longCount = Math.max(MIN_BEATS, count >> 1);
  const close = kernels.stripLikeness(longCount, to - CLOSE_LENGTH, to);
  const all = kernels.stripLikeness(count, from, to);
  // High also when P waves come in a few shapes, as with frequent atrial ectopy.
  const partner = kernels.likenessToBestPartner(count, Math.min(count - 1, MIN_BEATS), from, to);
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
