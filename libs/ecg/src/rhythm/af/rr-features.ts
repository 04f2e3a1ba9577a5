import { Doubles } from '../../kernels/arena';
import { kernels, results } from '../../kernels/kernels';
import { RR_WINDOW_INTERVALS } from '../../kernels/layout';
import { PairSlot } from '../../kernels/result-slots';
import type { FeatureRow } from '../../model/feature-row';

/*
 * In AF the intervals are irregularly irregular: they spread evenly and in no order. Ectopic beats make
 * clusters and repeat patterns, and sinus arrhythmia drifts smoothly. Sizes are shares of the median interval.
 */

/** Intervals match within this share of the median, or this many seconds (Petrenas et al. 2015). */
const MATCH_SHARE = 0.04;
const MATCH_S = 0.03;
/** Bigeminy, trigeminy and quadrigeminy. */
const PERIODS = [2, 3, 4];
/** Steps are cut off here when averaged, so that one ectopic or missed beat counts for little. */
const STEP_CAP = 0.15;
const MIDDLE_STEPS = 8;
/** Keeps ratios finite: the resolution of an interval, as a share of it. */
const GRAIN = 1e-3;

const STEADY_STEP_SHARE = 0.025;
const STEADY_MAJORITY = 0.66;

const { at: SHARES, values: shares } = new Doubles(RR_WINDOW_INTERVALS);
const { at: UNSORTED, values: unsorted } = new Doubles(RR_WINDOW_INTERVALS);
const { at: SORTED, values: sorted } = new Doubles(RR_WINDOW_INTERVALS);

/** A cheap test that spares ordinary sinus rhythm the rest: most intervals repeat the one before. */
export function isSteady(intervalsS: Float64Array, count: number): boolean {
  let steady = 0;
  for (let i = 1; i < count; i++) {
    if (Math.abs(intervalsS[i] - intervalsS[i - 1]) < STEADY_STEP_SHARE * intervalsS[i]) steady++;
  }
  return steady >= STEADY_MAJORITY * (count - 1);
}

/** Describes the first `count` intervals. */
export function describeIntervals(intervalsS: Float64Array, count: number, row: FeatureRow): void {
  for (let i = 0; i < count; i++) unsorted[i] = intervalsS[i];
  kernels.sortInto(SORTED, UNSORTED, count);
  const medianS = quantile(count, 0.5);
  for (let i = 0; i < count; i++) shares[i] = intervalsS[i] / medianS;
  const spread = (quantile(count, 0.75) - quantile(count, 0.25)) / medianS;
  row.startGroup('rr');
  row.put('medianS', medianS);
  row.put('spread', spread);
  row.put('shortestTenth', 1 - quantile(count, 0.1) / medianS);
  row.put('longestTenth', quantile(count, 0.9) / medianS - 1);
  row.put('widestVoid', widestVoid(count));

  const steps = count - 1;
  for (let i = 0; i < steps; i++) unsorted[i] = Math.abs(shares[i + 1] - shares[i]);
  kernels.sortInto(SORTED, UNSORTED, steps);
  const middle = count >> 1;
  const meanStep = cappedStep(0, count, 1);
  row.put('lowStep', quantile(steps, 0.25));
  row.put('medianStep', quantile(steps, 0.5));
  row.put('highStep', quantile(steps, 0.75));
  row.put(
    'middleStep',
    cappedStep(Math.max(0, middle - MIDDLE_STEPS / 2 - 2), middle + MIDDLE_STEPS / 2 - 1, 1),
  );
  row.put('calmerHalfStep', Math.min(cappedStep(0, middle, 1), cappedStep(middle, count, 1)));
  let periodicStep = Infinity;
  for (const period of PERIODS) periodicStep = Math.min(periodicStep, cappedStep(0, count, period));
  row.put('periodicStep', periodicStep / (meanStep + GRAIN));

  const pairs = comparePairs(count, MATCH_S / medianS);
  row.put('stepToScatter', meanStep / (pairs.scatter + GRAIN));
  row.put('lowStepToSpread', quantile(steps, 0.25) / (spread + GRAIN));
  row.put('matchingPairs', pairs.matching);
  row.put('matchingPairsAbsolute', pairs.matchingAbsolute);
  row.put('matchesThatContinue', pairs.continuing);
  row.put('densestCluster', pairs.densestCluster);
  kernels.sortInto(SORTED, UNSORTED + unsorted.BYTES_PER_ELEMENT, steps);
  row.put('nearestPattern', quantile(steps, 0.5) / (meanStep + GRAIN));
  row.put('compensated', compensatedShare(count));
  row.put('turningPoints', turningShare(count));
}

function quantile(length: number, share: number): number {
  return sorted[Math.round(share * (length - 1))];
}

/** The widest gap between the sorted intervals, outliers aside, as a share of their range. */
function widestVoid(count: number): number {
  const first = 2;
  const last = count - 3;
  let widest = 0;
  for (let i = first; i < last; i++) widest = Math.max(widest, sorted[i + 1] - sorted[i]);
  return widest / (sorted[last] - sorted[first] + GRAIN);
}

function cappedStep(from: number, to: number, lag: number): number {
  let sum = 0;
  for (let i = from + lag; i < to; i++) sum += Math.min(STEP_CAP, Math.abs(shares[i] - shares[i - lag]));
  return sum / (to - from - lag);
}

interface Pairs {
  scatter: number;
  matching: number;
  matchingAbsolute: number;
  /** Of the matching pairs, the share whose predecessors match too, as in sample entropy. */
  continuing: number;
  densestCluster: number;
}

/** Compares every interval with every other, and fills `unsorted` with distances in the Poincaré plot. */
function comparePairs(count: number, absoluteMatch: number): Pairs {
  kernels.comparePairs(SHARES, count, UNSORTED, MATCH_SHARE, absoluteMatch, STEP_CAP);
  const pairs = (count * (count - 1)) / 2;
  return {
    scatter: results[PairSlot.Scatter] / pairs,
    matching: results[PairSlot.Matching] / pairs,
    matchingAbsolute: results[PairSlot.MatchingAbsolute] / pairs,
    continuing: results[PairSlot.Continuing] / (results[PairSlot.Matching] + 1),
    densestCluster: results[PairSlot.Densest] / (count - 1),
  };
}

/** The share of clearly short intervals that a longer than usual one follows, as after an ectopic beat. */
function compensatedShare(count: number): number {
  let short = 0;
  let compensated = 0;
  for (let i = 1; i < count; i++) {
    if (shares[i - 1] > 1 - STEP_CAP) continue;
    short++;
    if (shares[i] >= 1) compensated++;
  }
  return (compensated + 0.5) / (short + 1);
}

/** Two thirds for intervals in random order. */
function turningShare(count: number): number {
  let turns = 0;
  for (let i = 2; i < count; i++) {
    if ((shares[i] - shares[i - 1]) * (shares[i - 1] - shares[i - 2]) < 0) turns++;
  }
  return turns / (count - 2);
}
