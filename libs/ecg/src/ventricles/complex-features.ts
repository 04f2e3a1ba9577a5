/*
 * A beat that the conduction system spreads has a quick stroke somewhere, even with a bundle branch block, and
 * starts from a level PR segment, often after a P wave or a pacing spike. One from the ventricles is slow from
 * its start, and at a fast rate runs into the next. No feature depends on gain or polarity.
 */
import { mean, median } from '@wardbeat/dsp';
import { Outline } from '../classification/outline';
import { traceQrs } from '../delineation/trace';
import type { Complex } from '../detection/complex';
import { Floats } from '../kernels/arena';
import { kernels, results } from '../kernels/kernels';
import { ANALYSIS_RATE_HZ, QRS_END, QRS_START, WAVE_CENTRE, WAVE_LENGTH } from '../kernels/layout';
import { LikenessSlot } from '../kernels/result-slots';
import type { FeatureRow } from '../model/feature-row';
import { TINY } from '../numbers';
import type { Channel } from '../signal/channel';
import type { RecentComplexes } from './recent-complexes';
import { describeWaves } from './wave-features';

/* Lengths in the points of a waveform, of 8 ms each. */
const STROKE_REACH = 5;
const REST_POINTS = 4;
const PR_POINTS = 22;
const P_HALF_WIDTH = 6;
/** Nearer to the centre than this, a hump is part of the complex. */
const LATEST_P = WAVE_CENTRE - 15;

const UNKNOWN_IRREGULARITY = 0.1;
const REPEATING = 0.6;
const MISSING_BEATS_SHARE = 0.75;

// Filled and read in one go, so all patients share them.
const one = new Floats(WAVE_LENGTH);
const typical = new Floats(WAVE_LENGTH);
const outline = new Outline();

/**
 * Describes the latest seconds on one lead, and gives the length of their cycle. `alike` are the complexes of the
 * commonest shape.
 */
export function describeLead(
  lead: Channel,
  recent: RecentComplexes,
  alike: readonly Complex[],
  endSample: number,
  row: FeatureRow,
): number {
  const { meanFrequencyHz, repetition, repeatsAfterS } = describeWaves(lead, endSample, row);
  const rrS = recent.usualRrS();
  // In waves that run into one another, the detector may find only every second or third.
  const cycleS = repetition > REPEATING && repeatsAfterS < MISSING_BEATS_SHARE * rrS ? repeatsAfterS : rrS;
  const intervalsS = recent.intervalsS();
  const changesS = intervalsS.slice(1).map((intervalS, index) => Math.abs(intervalS - intervalsS[index]));
  row.startGroup('timing');
  row.put('cycleS', cycleS);
  row.put('irregularity', changesS.length > 1 ? median(changesS) / rrS : UNKNOWN_IRREGULARITY);
  row.put('count', recent.all.length);
  row.put('typicalShare', alike.length / recent.all.length);
  // Near 1 when one wave fills the whole cycle, wherever in it the detector put its mark.
  row.put('harmonic', meanFrequencyHz * cycleS);
  describeTypical(lead, alike, cycleS, endSample, row);
  describeEach(lead, recent.all, row);
  return cycleS;
}

function describeTypical(
  lead: Channel,
  alike: readonly Complex[],
  cycleS: number,
  endSample: number,
  row: FeatureRow,
): void {
  alike.forEach(({ centre }, index) => {
    kernels.readWaveform(lead.at, centre, one.at);
    kernels.blend(typical.at, one.at, WAVE_LENGTH, 1 / (index + 1));
  });
  outline.measure(typical.at);
  const { amplitudeMv } = outline;
  const { onset, end } = traceQrs(lead, alike[alike.length - 1].sample, endSample);
  row.startGroup('typical');
  row.put('qrsMs', (1000 * (end - onset)) / ANALYSIS_RATE_HZ);
  row.put('durationMs', outline.durationMs);
  row.put('riseMs', outline.riseMs);
  row.put('bluntnessMs', outline.bluntnessMs);
  row.put('slownessMs', outline.slownessMs);
  row.put('widthMs', outline.widthMs);
  row.put('widthOverCycle', outline.widthMs / 1000 / cycleS);
  row.put('discordance', outline.discordance);
  row.put('spike', median(alike.map(({ centre }) => kernels.spikeOf(lead.at, centre))) / amplitudeMv);
  describeSlopes(typical.values, row);
  describePWave(lead, alike, amplitudeMv, row);
}

function describeSlopes(wave: Float32Array, row: FeatureRow): void {
  const slopeAt = (point: number): number => Math.abs(wave[point + 1] - wave[point - 1]);
  const energyIn = (from: number, to: number): number => {
    let sum = TINY;
    for (let point = from; point < to; point++) sum += slopeAt(point) ** 2;
    return sum;
  };
  let steepest = QRS_START;
  for (let point = QRS_START; point < QRS_END; point++)
    if (slopeAt(point) > slopeAt(steepest)) steepest = point;
  let stillest = Infinity;
  for (let point = steepest - PR_POINTS; point < steepest - REST_POINTS; point++) {
    stillest = Math.min(stillest, energyIn(point, point + REST_POINTS));
  }
  const stroke = energyIn(steepest - STROKE_REACH, steepest + STROKE_REACH + 1);
  row.put('strokeShare', stroke / energyIn(QRS_START - STROKE_REACH, QRS_END + STROKE_REACH));
  row.put('unrestBefore', Math.sqrt(stillest / stroke));
  row.put('slopesBefore', Math.sqrt(energyIn(QRS_START - P_HALF_WIDTH, QRS_START) / stroke));
  row.put('slopesAfter', Math.sqrt(energyIn(QRS_END, QRS_END + 2 * P_HALF_WIDTH) / stroke));
}

/** The hump before the complex that is most like a P wave: one that stands on level ground, in every beat. */
function describePWave(lead: Channel, alike: readonly Complex[], amplitudeMv: number, row: FeatureRow): void {
  let peak = LATEST_P;
  for (let point = P_HALF_WIDTH; point < LATEST_P; point++) {
    if (Math.abs(humpAt(typical.values, point)) > Math.abs(humpAt(typical.values, peak))) peak = point;
  }
  const heightMv = humpAt(typical.values, peak);
  const errorsMv = alike.map(({ centre }) => {
    kernels.readWaveform(lead.at, centre, one.at);
    return Math.abs(humpAt(one.values, peak) - heightMv);
  });
  row.startGroup('p');
  row.put('size', Math.abs(heightMv) / amplitudeMv);
  row.put('place', peak);
  row.put('scatter', alike.length > 2 ? mean(errorsMv) / (Math.abs(heightMv) + TINY) : 1);
}

/** By how much a point stands out from both of its sides: 0 on a slope. */
function humpAt(wave: Float32Array, point: number): number {
  const [overLeft, overRight] = [
    wave[point] - wave[point - P_HALF_WIDTH],
    wave[point] - wave[point + P_HALF_WIDTH],
  ];
  if (overLeft * overRight <= 0) return 0;
  return Math.abs(overLeft) < Math.abs(overRight) ? overLeft : overRight;
}

/** Under noise that passes for wide complexes, some are still the patient's own. */
function describeEach(lead: Channel, complexes: readonly Complex[], row: FeatureRow): void {
  const [bluntnessMs, slownessMs, likeness]: number[][] = [[], [], []];
  for (const { centre } of complexes) {
    kernels.readWaveform(lead.at, centre, one.at);
    outline.measure(one.at);
    bluntnessMs.push(outline.bluntnessMs);
    slownessMs.push(outline.slownessMs);
    kernels.compareWaves(one.at, typical.at, 0, WAVE_LENGTH);
    likeness.push(results[LikenessSlot.Correlation]);
  }
  row.startGroup('each');
  row.put('leastBluntnessMs', Math.min(...bluntnessMs));
  row.put('bluntnessMs', median(bluntnessMs));
  row.put('leastSlownessMs', Math.min(...slownessMs));
  row.put('slownessMs', median(slownessMs));
  row.put('likeness', median(likeness));
}
