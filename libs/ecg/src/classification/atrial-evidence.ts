import type { Arena } from '../kernels/arena';
import { type Address, floatsAt, kernels, results } from '../kernels/kernels';
import { FLOAT_BYTES, P_WAVE_BYTES, PWave } from '../kernels/layout';
import { PWaveSlot } from '../kernels/result-slots';
import type { FeatureRow } from '../model/feature-row';
import { rateFor, TINY, toward } from '../numbers';
import type { LeadPair } from '../shapes/lead-pair';
import { forEachKept, type Memo } from '../snapshot/memo';
import { FIRST_WAVE, SECOND_WAVE } from './waveform';

const MEMORY_BEATS = 12;

/** Where an interval stands among the patient's: the P waves of each group are learned apart. */
export type Timing = 'early' | 'usual' | 'late';

/** The mean P waves of one lead, which are in the block `at`, and how many beats went into each. */
class LeadPWaves {
  /** The energy by which the latest P wave differs from the usual one, and that by which a usual beat's does. */
  residue = 0;
  scatter = 0;
  private earlyCount = 0;
  private usualCount = 0;
  private lateCount = 0;
  private restingCount = 0;

  constructor(readonly at: Address) {}

  learn(timing: Timing, inParoxysm: boolean): void {
    const { at, usualCount } = this;
    kernels.learnPWave(at, PWave.Previous, 1);
    if (timing === 'early')
      return kernels.learnPWave(at, PWave.Early, rateFor(++this.earlyCount, MEMORY_BEATS));
    if (timing === 'late') kernels.learnPWave(at, PWave.Late, rateFor(++this.lateCount, MEMORY_BEATS));
    // One artefact must not blunt the evidence for the beats after it.
    const residue =
      usualCount < MEMORY_BEATS ? this.residue : Math.min(this.residue, 4 * this.scatter + TINY);
    this.scatter = toward(this.scatter, residue, rateFor(Math.max(1, usualCount), MEMORY_BEATS));
    kernels.learnPWave(at, PWave.Usual, rateFor(++this.usualCount, MEMORY_BEATS));
    if (!inParoxysm) kernels.learnPWave(at, PWave.Resting, rateFor(++this.restingCount, MEMORY_BEATS));
  }

  remember(memo: Memo): void {
    this.scatter = memo.number(this.scatter);
    this.earlyCount = memo.number(this.earlyCount);
    this.usualCount = memo.number(this.usualCount);
    this.lateCount = memo.number(this.lateCount);
    this.restingCount = memo.number(this.restingCount);
    memo.array(floatsAt(this.at, (PWave.Count * P_WAVE_BYTES) / FLOAT_BYTES));
  }
}

/** Compares the stretch before each QRS complex with those of the patient's other beats. */
export class AtrialEvidence {
  private readonly byLead: LeadPWaves[] = [];
  /** The latest beat's correlation with the usual P wave, and how far it is off, in usual scatters. */
  match = 0;
  oddness = 1;
  /** The match, less for a wave of another size: a flat stretch can correlate too. */
  presence = 0;
  /** The mean match of beats that are not early: low in atrial fibrillation. */
  private consistency = 0.5;
  private restingConsistency = 0.5;
  private repetition = 0.5;

  constructor(private readonly arena: Arena) {}

  /** Follows `Morphology.describe`, which leaves the beat's waveforms. */
  describe(leads: LeadPair, amplitudeMv: number, row: FeatureRow): void {
    const first = this.onLead(leads.first.index);
    const second = this.onLead(leads.second.index);
    first.residue = kernels.readPWave(first.at, FIRST_WAVE);
    if (second !== first) second.residue = kernels.readPWave(second.at, SECOND_WAVE);
    // Energies are the mean of both leads, each in units of its own scatter.
    const firstWeight = 0.5 / (first.scatter + TINY);
    const secondWeight = 0.5 / (second.scatter + TINY);
    kernels.poolPWaves(first.at, second.at, firstWeight, secondWeight);
    row.startGroup('p');
    row.put('lastMatch', this.match);
    row.put('lastOddness', this.oddness);
    const previousMatch = correlation(PWaveSlot.CurrentByPrevious, PWave.Current, PWave.Previous);
    const lateMatch = correlation(PWaveSlot.CurrentByLate, PWave.Current, PWave.Late);
    const earlyMatch = correlation(PWaveSlot.CurrentByEarly, PWave.Current, PWave.Early);
    this.match = correlation(PWaveSlot.CurrentByUsual, PWave.Current, PWave.Usual);
    this.oddness = firstWeight * first.residue + secondWeight * second.residue;
    this.repetition = toward(this.repetition, previousMatch, 1 / MEMORY_BEATS);
    const size = results[PWave.Current] / (results[PWave.Usual] + TINY);
    this.presence = this.match * Math.sqrt(Math.min(size, 1 / size));
    row.put('match', this.match);
    row.put('matchOverUsual', this.match - this.consistency);
    row.put('oddness', this.oddness);
    row.put('size', size);
    row.put('previousMatch', previousMatch);
    row.put('lateMatch', lateMatch);
    row.put('earlyOverLate', earlyMatch - lateMatch);
    row.put('lateLikeUsual', correlation(PWaveSlot.LateByUsual, PWave.Late, PWave.Usual));
    row.put('earlyLikeUsual', correlation(PWaveSlot.EarlyByUsual, PWave.Early, PWave.Usual));
    row.put('restingMatch', correlation(PWaveSlot.RestingByUsual, PWave.Resting, PWave.Usual));
    row.put('consistency', this.consistency);
    row.put('restingConsistency', this.restingConsistency);
    row.put('repetition', this.repetition);
    row.put('clarity', results[PWave.Usual]);
    row.put('overQrs', Math.sqrt(kernels.usualPWaveEnergy(first.at)) / amplitudeMv);
  }

  /** Learns from the beat that was last described. */
  learn({ first, second }: LeadPair, timing: Timing, inParoxysm: boolean): void {
    this.byLead[first.index].learn(timing, inParoxysm);
    if (second !== first) this.byLead[second.index].learn(timing, inParoxysm);
    if (!inParoxysm) this.restingConsistency = this.consistency;
    if (timing !== 'early') this.consistency = toward(this.consistency, this.match, 1 / MEMORY_BEATS);
  }

  /** It is of no more use after this. */
  recycle(): void {
    this.byLead.forEach(({ at }) => this.arena.recycle(at));
  }

  remember(memo: Memo): void {
    this.consistency = memo.number(this.consistency);
    this.restingConsistency = memo.number(this.restingConsistency);
    this.repetition = memo.number(this.repetition);
    forEachKept(memo, this.byLead, (index) => this.onLead(index).remember(memo));
  }

  private onLead(index: number): LeadPWaves {
    return (this.byLead[index] ??= new LeadPWaves(this.arena.allocate(PWave.Count * P_WAVE_BYTES)));
  }
}

function correlation(product: PWaveSlot, one: PWave, other: PWave): number {
  return results[product] / (Math.sqrt(results[one] * results[other]) + TINY);
}
