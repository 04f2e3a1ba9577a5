import { kernels } from '../kernels/kernels';
import { ENVELOPE_LAG_SAMPLES, LOOK_AHEAD_SAMPLES } from '../kernels/layout';
import { NONE, plus } from '../lists';
import type { BeatModel } from '../model/beat-model';
import { clamp, TINY, toward } from '../numbers';
import { pairOf, weigh } from '../shapes/lead-pair';
import { ShapeBank } from '../shapes/shape-bank';
import type { Channel } from '../signal/channel';
import type { Stage, Step } from '../signal/step';
import type { Memo, Remembering } from '../snapshot/memo';
import { ANALYSIS_RATE_HZ, HISTORY_MASK, TICK_SAMPLES } from '../ticks';
import { BeatMemory } from './beat-memory';
import { CompanionWave } from './companion-wave';
import { levelOf, type Peak, PeakFinder } from './peak-finder';
import { type Candidate, PeakJudge } from './peak-judge';

const REFRACTORY_SAMPLES = 0.2 * ANALYSIS_RATE_HZ;

/** The first peaks wait this long, until the leads have shown how high their beats are. */
const WARM_UP_SAMPLES = 2 * ANALYSIS_RATE_HZ;

/** After this many usual intervals with no beat, the best rejected peak is taken if it was close. */
const SEARCH_BACK_INTERVALS = 1.5;
const SEARCH_BACK_LOG_ODDS = -2;
const SEARCH_BACK_SAMPLES = 1.5 * ANALYSIS_RATE_HZ;

/** Settling shows in the first whole tick after a jump. */
const JUMP_SAMPLES = 2 * TICK_SAMPLES + ENVELOPE_LAG_SAMPLES;

const LEVEL_RATE = 0.15;

/** One beat counts as at most this many times the usual height, so that a shock does not deafen. */
const MAX_LEVEL_JUMP = 3;

/**
 * Finds QRS complexes. It keeps the outline of Pan and Tompkins 1985 (peaks of a band's envelope, a
 * refractory period, search-back) and departs from it in three ways:
 * - Boosted trees judge each peak in place of thresholds, which cannot tell beats from motion.
 * - They see how the peak fits the patient's own shapes, which the detector learns as it goes.
 * - Two leads share one envelope, each by its weight, so that either can fail.
 */
export class QrsDetector implements Stage, Remembering {
  private readonly finder = new PeakFinder();
  private readonly bank: ShapeBank;
  private readonly memory = new BeatMemory();
  private readonly companion = new CompanionWave();
  private readonly judge: PeakJudge;
  private leads: readonly Channel[] = NONE;
  private waiting: Peak[] = [];
  /** Accepted, unless a better one follows within the refractory period. */
  private favourite: Candidate | undefined;
  /** The best of those rejected since the last beat. */
  private runnerUp: Candidate | undefined;
  private startSample = 0;
  /** The stretch since the last beat in which no lead was live. */
  private blindFrom = -Infinity;
  private blindTo = -Infinity;
  private lastBeatSample = 0;

  constructor(model: BeatModel, first: Step) {
    this.bank = new ShapeBank(first.arena);
    this.judge = new PeakJudge(model, this.bank, this.memory);
    first.shapes = this.bank.shapes;
    first.memory.join('detection', this);
  }

  advance(step: Step): void {
    step.complexes = NONE;
    this.bank.startStep();
    if (step.leadsChanged) this.followLeads(step);
    if (step.relearn) this.bank.forget();
    const { state } = step.chosenLeads[0];
    if (state === 'missing' || state === 'off') this.markBlind(step.endSample);
    if (step.chosenLeads.some(isSettling)) this.dropJump(step);

    this.finder.collect(step, step.endSample, this.waiting);
    if (step.last) {
      for (const lead of step.leads) padEnd(lead, step.endSample);
      this.finder.collect(step, step.endSample + TICK_SAMPLES, this.waiting);
    } else if (step.endSample < this.startSample + WARM_UP_SAMPLES) {
      return;
    }
    const searched = step.endSample - (step.last ? 0 : ENVELOPE_LAG_SAMPLES + LOOK_AHEAD_SAMPLES);
    while (this.waiting.length > 0 && this.waiting[0].sample < searched) this.takeNextPeak(step);
    if (step.last && this.favourite) this.accept(step, this.favourite);
    if (!this.favourite) this.searchBack(step, searched);
    step.searchedS = Math.min(step.endS, (this.favourite?.peak.sample ?? searched) / ANALYSIS_RATE_HZ);
  }

  remember(memo: Memo): void {
    this.bank.remember(memo);
    this.memory.remember(memo);
  }

  /** Undecided peaks are judged on the leads that are left. If none is, the search starts afresh. */
  private followLeads(step: Step): void {
    const goesOn = this.leads.some((lead) => step.leads.includes(lead));
    const undecided = this.favourite ? [this.favourite.peak, ...this.waiting] : this.waiting;
    this.waiting = goesOn ? undecided.map(({ sample }) => ({ ...pairOf(step.chosenLeads), sample })) : [];
    this.favourite = this.runnerUp = undefined;
    this.leads = step.leads;
    if (goesOn) return;
    this.startSample = step.endSample - TICK_SAMPLES;
    this.blindFrom = -Infinity;
    step.searchedS = this.startSample / ANALYSIS_RATE_HZ;
  }

  /** The jump that an amplifier settles from is no beat, and must not become the measure of one. */
  private dropJump({ endSample, leads }: Step): void {
    if (leads.every(isSettling) && leads[0].qrsHeight === 0) this.startSample = endSample;
    this.waiting = this.waiting.filter(
      ({ first, second, sample }) =>
        sample < endSample - JUMP_SAMPLES || !(isSettling(first) && isSettling(second)),
    );
  }

  private markBlind(endSample: number): void {
    this.blindFrom = Math.min(this.blindFrom, endSample - TICK_SAMPLES);
    this.blindTo = endSample;
  }

  private takeNextPeak(step: Step): void {
    const peak = this.waiting.shift() as Peak;
    if (!this.favourite) this.searchBack(step, peak.sample);
    const isRefractory = peak.sample - this.memory.lastSample < REFRACTORY_SAMPLES;
    const isInStream = peak.sample >= this.startSample && peak.sample < step.endS * ANALYSIS_RATE_HZ;
    const candidate = isInStream && !isRefractory ? this.judge.judge(peak) : undefined;
    if (candidate) this.rank(candidate);
    const nextSample = this.waiting[0]?.sample ?? Infinity;
    if (this.favourite && nextSample - this.favourite.peak.sample >= REFRACTORY_SAMPLES) {
      this.accept(step, this.favourite);
    }
  }

  private rank(candidate: Candidate): void {
    const { peak, height, fit, logOdds } = candidate;
    const waitSamples = peak.sample - this.memory.lastSample;
    const isCompanion = this.companion.explains(waitSamples, height, fit);
    if (!isCompanion && logOdds > (this.favourite?.logOdds ?? 0)) {
      this.favourite = candidate;
      return;
    }
    this.memory.reject(height);
    if (!this.favourite) this.companion.seeRejected(waitSamples, height);
    if (!isCompanion && logOdds > (this.runnerUp?.logOdds ?? SEARCH_BACK_LOG_ODDS)) this.runnerUp = candidate;
  }

  private searchBack(step: Step, searched: number): void {
    const { runnerUp, memory } = this;
    if (!runnerUp) return;
    const usualSamples = memory.usualRrS * ANALYSIS_RATE_HZ;
    if (searched - runnerUp.peak.sample > SEARCH_BACK_SAMPLES) {
      this.runnerUp = undefined;
    } else if (searched - memory.lastSample > SEARCH_BACK_INTERVALS * usualSamples) {
      const room = Math.min(runnerUp.peak.sample - memory.lastSample, searched - runnerUp.peak.sample);
      if (room > Math.max(REFRACTORY_SAMPLES, usualSamples / 2)) this.accept(step, runnerUp);
    }
  }

  private accept(step: Step, candidate: Candidate): void {
    const { peak: leads, fit, logOdds } = candidate;
    const { first, second } = leads;
    const noise = weigh(leads, first.floor / levelOf(first), second.floor / levelOf(second));
    const joined = fit && this.bank.joins(fit, noise) ? fit : undefined;
    const shape = joined?.shape ?? this.bank.addShape(step.isRestless);
    const centre = candidate.centre + (joined?.shift ?? 0);
    // Waves that happen to fit the normal beat must not bend it.
    if (!shape.isUsual || !step.ventricles.isSuspect) this.bank.learn(shape, centre, step.leads, leads);
    for (const lead of step.leads) {
      if (lead.weight > 0 || lead === first) learnLevel(lead, candidate.peak.sample);
    }

    const sample = clamp(
      centre + shape.peakOffset,
      this.startSample,
      Math.floor(step.endS * ANALYSIS_RATE_HZ),
    );
    const rrS = this.blindFrom < sample ? null : (sample - this.lastBeatSample) / ANALYSIS_RATE_HZ;
    if (this.blindTo <= sample) this.blindFrom = Infinity;
    const match = fit?.match ?? 0;
    this.memory.accept(candidate.centre, rrS, candidate.height, match);
    this.companion.seeBeat();
    this.lastBeatSample = sample;
    this.favourite = this.runnerUp = undefined;
    step.complexes = plus(step.complexes, { sample, centre, rrS, shape, match, logOdds, leads });
    step.lastQrsS = sample / ANALYSIS_RATE_HZ;
    step.lastShape = shape;
  }
}

function isSettling({ settlingSign }: Channel): boolean {
  return settlingSign !== 0;
}

function learnLevel(lead: Channel, sample: number): void {
  const height = kernels.heightAt(lead.at, sample);
  const jump = clamp(height / (lead.qrsHeight + TINY), 1 / MAX_LEVEL_JUMP, MAX_LEVEL_JUMP);
  lead.qrsHeight = lead.qrsHeight === 0 ? height : lead.qrsHeight * Math.exp(LEVEL_RATE * Math.log(jump));
  lead.qrsSharpness = toward(lead.qrsSharpness, kernels.sharpnessAt(lead.at, sample), LEVEL_RATE);
}

/** Past the end of the stream the rings still hold old signal, which the last beats must not see. */
function padEnd({ filteredMv, at }: Channel, endSample: number): void {
  for (let sample = endSample; sample < endSample + 2 * TICK_SAMPLES; sample++) {
    filteredMv[sample & HISTORY_MASK] = filteredMv[(endSample - 1) & HISTORY_MASK];
  }
  kernels.fadeEnvelope(at, endSample, 2 * TICK_SAMPLES);
}
