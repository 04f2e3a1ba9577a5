import { kernels, results } from '../kernels/kernels';
import { PeakSlot, SurveySlot } from '../kernels/result-slots';
import type { BeatModel } from '../model/beat-model';
import type { FeatureRow } from '../model/feature-row';
import { TINY } from '../numbers';
import { weigh } from '../shapes/lead-pair';
import type { ShapeBank } from '../shapes/shape-bank';
import type { Fit } from '../shapes/shape-matcher';
import type { Channel } from '../signal/channel';
import { ANALYSIS_RATE_HZ } from '../ticks';
import type { BeatMemory } from './beat-memory';
import { levelOf, type Peak } from './peak-finder';

export interface Candidate {
  readonly peak: Peak;
  /** The middle of the complex that the peak belongs to. */
  readonly centre: number;
  /** The joint envelope, where the patient's usual beat has 1. */
  readonly height: number;
  readonly fit: Fit | undefined;
  readonly logOdds: number;
}

/** A peak beside one this many times as high is its P or T wave, and needs no model. */
const DWARFED_BY = 4;

/** The most that a P wave's envelope measures: against the patient's beats, and in itself. */
const P_WAVE_SHARE = 0.3;
const P_WAVE_HEIGHT = 0.3;

/** What tells a shrunken beat from it: the fit to a shape that has recurred, and the sharpness. */
const SHRUNKEN_MATCH = 0.88;
const SHRUNKEN_SHARPNESS = 0.9;
const RECURRED_BEATS = 3;

/** Size in mV tells P waves and hiss from beats. Above this it is hidden, so that gain cannot matter. */
const TELLING_HEIGHT = 0.3;

const LEAST_IRREGULARITY = 0.03;
const LONGEST_WAIT_S = 4;
const EXPERIENCED_BEATS = 20;

/** A peak is described and judged in one go, so the patients of a model share a row, which stays in the cache. */
const rows = new WeakMap<BeatModel, FeatureRow>();

/** Describes a peak, in terms that do not depend on gain, polarity or lead, and asks the model about it. */
export class PeakJudge {
  private readonly row: FeatureRow;

  constructor(
    private readonly model: BeatModel,
    private readonly bank: ShapeBank,
    private readonly memory: BeatMemory,
  ) {
    this.row = rows.get(model) ?? model.createRow();
    rows.set(model, this.row);
  }

  /** Undefined for a peak that is plainly no beat. */
  judge(peak: Peak): Candidate | undefined {
    const { sample, first, second, firstShare } = peak;
    kernels.surveyPeak(
      first.at,
      second.at,
      firstShare / levelOf(first),
      (1 - firstShare) / levelOf(second),
      sample,
    );
    const height = results[SurveySlot.Height];
    const highestBefore = results[SurveySlot.HighestBefore];
    const highestAfter = results[SurveySlot.HighestAfter];
    if (highestAfter > DWARFED_BY * height || highestBefore > DWARFED_BY * height) return undefined;

    const centre = sample + kernels.offsetToCentre(height);
    this.row.clear();
    this.describeHeight(peak, height);
    this.describeTiming(centre, results[SurveySlot.HighestAfterAt]);
    const fit = this.bank.bestFit(peak, centre);
    if (height < P_WAVE_SHARE && this.bank.knowsPatientOn(peak) && isLonePWave(peak, fit)) return undefined;
    this.describeFit(fit);
    const from = this.row.count;
    this.describeLead('first', first, sample, fit?.firstMatch ?? 0, fit?.firstGain ?? 1);
    if (second === first) this.row.repeatAs('second', from);
    else this.describeLead('second', second, sample, fit?.secondMatch ?? 0, fit?.secondGain ?? 1);
    return { peak, centre, height, fit, logOdds: this.model.judgePeak(this.row, centre) };
  }

  /** From the results of the survey. */
  private describeHeight(leads: Peak, height: number): void {
    const { row, memory } = this;
    const { first, second } = leads;
    const recent = weigh(leads, first.recentPeak / levelOf(first), second.recentPeak / levelOf(second));
    row.startGroup('height');
    row.put('overUsual', height);
    row.put('overRecent', height / (recent + TINY));
    row.put('overLastBeat', height / memory.lastHeight);
    row.put('overUsualRejected', height / (memory.usualRejectedHeight + TINY));
    row.put('highestRejected', memory.highestRejected / height);
    row.put('highestBefore', results[SurveySlot.HighestBefore] / height);
    row.put('highestAfter', results[SurveySlot.HighestAfter] / height);
    row.put('lowestBefore', results[SurveySlot.LowestBefore] / height);
    row.put('lowestAfter', results[SurveySlot.LowestAfter] / height);
    row.put('nextOverUsual', results[SurveySlot.HighestAfter]);
    row.put('firstShare', leads.firstShare);
  }

  private describeTiming(sample: number, toNext: number): void {
    const { row, memory } = this;
    const waitS = Math.min(LONGEST_WAIT_S, (sample - memory.lastSample) / ANALYSIS_RATE_HZ);
    const lateness = waitS / memory.usualRrS;
    const nextLateness = lateness + toNext / ANALYSIS_RATE_HZ / memory.usualRrS;
    row.startGroup('timing');
    row.put('waitS', waitS);
    row.put('overUsual', lateness);
    row.put('overLast', waitS / memory.lastRrS);
    row.put('withLast', (waitS + memory.lastRrS) / memory.usualRrS);
    row.put('offBeat', Math.abs(lateness - 1) / (memory.irregularity + LEAST_IRREGULARITY));
    row.put('nextIsNearer', Math.abs(lateness - 1) - Math.abs(nextLateness - 1));
    row.put('toNext', toNext);
    row.put('usualRrS', memory.usualRrS);
    row.put('irregularity', memory.irregularity);
  }

  private describeFit(fit: Fit | undefined): void {
    const { row, memory, bank } = this;
    row.startGroup('fit');
    row.put('match', fit?.match ?? 0);
    row.put('overUsual', (fit?.match ?? 0) - memory.usualMatch);
    row.put('commonestMatch', bank.commonestMatch);
    row.put('share', fit?.shape.share ?? 0);
    row.put('count', Math.min(EXPERIENCED_BEATS, fit?.shape.count ?? 0));
    row.put('lastMatch', memory.lastMatch);
    row.put('usualMatch', memory.usualMatch);
    row.put('experience', Math.min(EXPERIENCED_BEATS, bank.beatCount));
  }

  private describeLead(group: string, lead: Channel, sample: number, match: number, gain: number): void {
    const { row } = this;
    kernels.measurePeak(lead.at, sample);
    const height = results[PeakSlot.Height];
    const sharpness = results[PeakSlot.Sharpness];
    const range = results[PeakSlot.Range];
    const path = results[PeakSlot.Path];
    row.startGroup(group);
    row.put('overUsual', height / levelOf(lead));
    row.put('size', Math.min(TELLING_HEIGHT, height));
    row.put('overFloor', height / (lead.floor + TINY));
    row.put('overBeside', height / (results[PeakSlot.Beside] + TINY));
    row.put('noise', lead.floor / levelOf(lead));
    row.put('sharpness', sharpness);
    row.put('sharpnessOverUsual', sharpness / lead.qrsSharpness);
    row.put('match', match);
    row.put('gain', gain);
    // A step in the baseline does not return, and a pacing spike is all in the fast band.
    row.put('range', range / height);
    row.put('step', results[PeakSlot.Step] / range);
    row.put('path', path / range);
    row.put('steepness', results[PeakSlot.Fastest] / range);
    row.put('hiss', results[PeakSlot.FastSum] / path);
  }
}

/**
 * When the ventricles stand still, the P waves go on, regular and all alike. Once a few had passed for
 * beats they would become the norm, so this is a rule and not left to the model.
 */
function isLonePWave(peak: Peak, fit: Fit | undefined): boolean {
  const { sample, first, second } = peak;
  if (Math.max(kernels.heightAt(first.at, sample), kernels.heightAt(second.at, sample)) > P_WAVE_HEIGHT)
    return false;
  if (!fit || fit.match < SHRUNKEN_MATCH || fit.shape.count < RECURRED_BEATS) return true;
  const sharpness = weigh(
    peak,
    kernels.sharpnessAt(first.at, sample) / first.qrsSharpness,
    kernels.sharpnessAt(second.at, sample) / second.qrsSharpness,
  );
  return sharpness < SHRUNKEN_SHARPNESS;
}
