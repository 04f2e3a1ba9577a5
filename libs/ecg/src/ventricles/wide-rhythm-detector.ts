import type { Complex } from '../detection/complex';
import { NamedFeatureRow } from '../model/feature-row';
import type { Judge } from '../model/judge';
import { clamp, toward } from '../numbers';
import type { Step } from '../signal/step';
import type { Memo } from '../snapshot/memo';
import { ANALYSIS_RATE_HZ } from '../ticks';
import { describeLead } from './complex-features';
import type { FibrillationDetector } from './fibrillation-detector';
import { RecentComplexes } from './recent-complexes';
import { FAST_RR_S, type WideRhythm } from './ventricles';

/** The normal beat must have been away for this many complexes, or this long, before a verdict is asked for. */
const STRANGE_COMPLEXES = 4;
const STRANGE_S = 2.5;
const VERDICT_EVERY_S = 1;
/** By the time that a verdict leans to a ventricular rhythm, that has lasted about this long. */
const ONSET_REACH_S = 2.5;
/** After a longer loss of signal, or wait for a beat, the rhythm has to show itself again. */
const MAX_BLIND_S = 2;
const MAX_WAIT_S = 4;

/** The evidence is a running mean of the verdicts' log odds. */
const VERDICT_RATE = 0.35;
const MAX_LOG_ODDS = 6;
const VENTRICULAR = { from: 1.75, downTo: -1 };
/** At these rates most wide rhythms are conducted or paced, so it takes more. */
const MODERATE = { from: 2.75, shortestS: 0.47, longestS: 1.2 };
const CONDUCTED = { from: -2, whenFastFrom: -3, upTo: 0 };
/** What it is when the normal beat shows: the classifier, which can compare with that, has the first say. */
const NORMAL_EVIDENCE = -4;
const PLAINLY_CONDUCTED = -5;

/** A patient whose own beat is on the border must still get a beat to compare others with. It is not taken for normal. */
const MAX_DOUBTS = 20;

/** After this many normal beats an episode is over, and its shapes are left to the classifier again. */
const CALM_BEATS = 16;

/** It is filled and judged in one go, so all patients share it. */
const row = new NamedFeatureRow();

/**
 * Tells a ventricular rhythm from a conducted or paced one by the form and timing of its complexes alone, so it
 * works from the first seconds of monitoring. While the patient's normal beat shows, it has nothing to do.
 */
export class WideRhythmDetector {
  rhythm: WideRhythm | null = null;
  isSuspect = false;
  isConducted = false;
  private readonly recent = new RecentComplexes();
  private evidence = 0;
  private isVentricular = false;
  /** The verdicts that leaned that way without settling it, since the rhythm was last conducted. */
  private doubts = 0;
  /** Normal beats since the last run of others. */
  private calmBeats = 0;
  private judgedS = -Infinity;
  private lastNormalS = -Infinity;
  private lastLiveS = Infinity;
  /** The first complex that a verdict of this suspicion was about. */
  private onsetS = NaN;
  /** At the latest verdict. */
  private cycleS = Infinity;

  constructor(private readonly judge: Judge) {}

  get isPlainlyConducted(): boolean {
    return this.evidence <= PLAINLY_CONDUCTED;
  }

  update(step: Step, isLive: boolean, waves: Pick<FibrillationDetector, 'isWavy' | 'isQuiet'>): void {
    if (isLive) this.lastLiveS = step.endS;
    if (step.relearn || step.endS - this.lastLiveS > MAX_BLIND_S) this.loseSight();
    if (this.rhythm && step.endS - this.rhythm.lastBeatS > MAX_WAIT_S) this.rhythm = null;
    if (step.complexes.length === 0) return;
    // Waves can have the slopes of the normal beat. To end a ventricular rhythm, it must come with its rests.
    const mayBeNormal = this.isVentricular ? waves.isQuiet : !waves.isWavy;
    for (const complex of step.complexes) {
      if (complex.shape.isNormal && mayBeNormal) this.seeNormal(complex, step);
      else this.recent.add(complex);
    }
    const { count } = this.recent;
    const isStrange = count >= STRANGE_COMPLEXES || step.searchedS - this.lastNormalS >= STRANGE_S;
    if (count > 0 && isStrange && isLive && step.endS - this.judgedS >= VERDICT_EVERY_S) this.weigh(step);
  }

  /** Only a suspicion is kept: reassurance must come from the new signal. */
  remember(memo: Memo): void {
    const suspicion = memo.number(Math.max(0, this.evidence));
    if (this.judgedS === -Infinity && this.lastNormalS === -Infinity) this.evidence = suspicion;
    this.isVentricular = memo.flag(this.isVentricular);
    this.isSuspect ||= this.isVentricular;
  }

  private loseSight(): void {
    this.recent.clear();
    this.rhythm = null;
    this.evidence = Math.max(0, this.evidence);
    this.isConducted = false;
    this.onsetS = NaN;
  }

  private seeNormal(complex: Complex, { shapes }: Step): void {
    const t = complex.sample / ANALYSIS_RATE_HZ;
    // One alone may be a capture beat, or a chance likeness.
    const isBack = !this.isSuspect || t - this.lastNormalS < STRANGE_S;
    this.lastNormalS = t;
    if (!isBack) return;
    if (this.recent.count >= STRANGE_COMPLEXES) this.calmBeats = 0;
    if (++this.calmBeats === CALM_BEATS) for (const shape of shapes) shape.isVentricular = false;
    this.recent.clear();
    this.settle(NORMAL_EVIDENCE, NORMAL_EVIDENCE);
  }

  private weigh(step: Step): void {
    const { recent } = this;
    this.judgedS = step.endS;
    const alike = recent.typical();
    let sum = 0;
    this.cycleS = 0;
    for (const lead of step.chosenLeads) {
      row.clear();
      this.cycleS = Math.max(this.cycleS, describeLead(lead, recent, alike, step.endSample, row));
      sum += clamp(this.judge(row, step.endS), -MAX_LOG_ODDS, MAX_LOG_ODDS);
    }
    const logOdds = sum / step.chosenLeads.length;
    this.settle(toward(this.evidence, logOdds, VERDICT_RATE), logOdds, alike[0].shape.isUsual);
    if (this.isVentricular) this.followRhythm(logOdds > 0 ? alike : []);
    else if (this.evidence < VENTRICULAR.downTo) this.acquit(alike);
  }

  private settle(evidence: number, latest: number, isUsual = true): void {
    this.evidence = evidence;
    // The patient's usual beat gets no benefit of an earlier verdict.
    this.isVentricular =
      evidence > (this.isVentricular && !isUsual ? VENTRICULAR.downTo : neededAt(this.cycleS));
    const conductedFrom = this.cycleS < FAST_RR_S ? CONDUCTED.whenFastFrom : CONDUCTED.from;
    this.isConducted = evidence < (this.isConducted ? CONDUCTED.upTo : conductedFrom);
    const leansVentricular =
      this.isVentricular || evidence > 0 || latest > (this.isConducted ? VENTRICULAR.from : 0);
    this.doubts =
      leansVentricular && !this.isVentricular ? this.doubts + 1 : this.isConducted ? 0 : this.doubts;
    this.isSuspect = this.isVentricular || (leansVentricular && this.doubts <= MAX_DOUBTS);
    if (!this.isVentricular) this.rhythm = null;
    if (!leansVentricular) {
      this.onsetS = NaN;
    } else if (Number.isNaN(this.onsetS)) {
      const { all } = this.recent;
      const fromSample = all[all.length - 1].sample - ONSET_REACH_S * ANALYSIS_RATE_HZ;
      this.onsetS = (all.find(({ sample }) => sample >= fromSample) ?? all[0]).sample / ANALYSIS_RATE_HZ;
    }
  }

  /** `convicted` are the complexes that the latest verdict found to be ventricular. */
  private followRhythm(convicted: readonly Complex[]): void {
    const { recent, onsetS, cycleS } = this;
    // What was remembered from before a gap or a restart needs one such verdict.
    if (convicted.length === 0 && !this.rhythm) return;
    for (const { shape } of convicted) shape.isVentricular = !shape.isUsual;
    const lastBeatS = recent.all[recent.all.length - 1].sample / ANALYSIS_RATE_HZ;
    const beats = Math.round((lastBeatS - onsetS) / cycleS) + 1;
    this.rhythm = { onsetS, lastBeatS, beats, rateBpm: 60 / cycleS };
  }

  /** What took over from the usual beat stays ventricular, unless it is plainly conducted or paced. */
  private acquit([{ shape }, ...others]: readonly Complex[]): void {
    if (!shape.isVentricular || others.length + 1 < this.recent.all.length - 1) return;
    shape.isVentricular = shape.looksEctopic && !this.isPlainlyConducted;
  }
}

function neededAt(cycleS: number): number {
  return cycleS > MODERATE.shortestS && cycleS < MODERATE.longestS ? MODERATE.from : VENTRICULAR.from;
}
