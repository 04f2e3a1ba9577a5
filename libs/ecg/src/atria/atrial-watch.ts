import type { AtrialJudges } from '../model/atrial-model';
import { NamedFeatureRow } from '../model/feature-row';
import { clamp, toward } from '../numbers';
import type { Stage, Step } from '../signal/step';
import type { Beat } from '../ticks';
import { type Atria, type AtrialFinding, BLOCK_WINDOW_S } from './atria';
import { describeExtraPWave, type KnownPWaves } from './blocked-p-waves';
import { LostPWaves } from './lost-p-waves';
import { PWaveTemplate } from './p-wave-template';
import { RecentBeats } from './recent-beats';
import { type Survey, surveyAtria } from './survey';

/** Beats from one survey to the next: at first, on a change, without one, and while plain sinus rhythm goes on. */
const SURVEY_AFTER = { first: 4, usual: 8, settled: 16, plain: 32 };
const SETTLED_SURVEYS = 4;
const FIRM_LOG_ODDS = 1.5;
/** Below this the classifier has seen the P waves change, and the next survey should not wait. */
const PLAIN_P_MATCH = 0.5;
const P_MATCH_RATE = 0.25;
/** Without beats for this long, the atria may be doing anything. */
const MAX_BREAK_S = 10;

const VERDICT_RATE = 0.6;
const MAX_LOG_ODDS = 5;
/** The lower bar for going on is earned by a survey of this many beats: a few can look like anything. */
const SINUS = { from: 1, downTo: -1, earnedByBeats: 12 };
/** With 2:1 conduction, every second flutter wave passes for a P wave. */
const FAST_SINUS = { rrS: 0.55, from: 2 };
const FLUTTER = { from: 3, downTo: 1.5, doubtsSinusFrom: 0.75, againstSinusUpTo: 0 };
/** Coarse fibrillation does not get this far. */
const PLAIN_FLUTTER = { from: 4, downTo: 2.5 };
/** P waves are learned from a survey that is this sure, and this alike on their lead. */
const LEARNED_FROM = { logOdds: 1, likeness: 0.6 };
const BLOCKED_LOG_ODDS = 1.75;
const LONGER = 1.2;
const SEARCH_EVERY_BEATS = 4;

// Each is filled and judged in one go, so all patients share them.
const surveyRow = new NamedFeatureRow();
const waveRow = new NamedFeatureRow();

export class AtrialWatch implements Stage, Atria {
  finding: AtrialFinding | null = null;
  isPlainFlutter = false;
  readonly blockedS: number[] = [];
  private readonly recent = new RecentBeats();
  private readonly lost = new LostPWaves();
  private known: KnownPWaves | null = null;
  private sinusEvidence = 0;
  private flutterEvidence = 0;
  private isSinusEarned = false;
  private unsurveyed = 0;
  /** Surveys in a row that found the same, although there were signs of a change. */
  private sameFindings = 0;
  private unsearched = 0;
  private pWaveMatch = 1;
  private lastBeatS = Infinity;

  constructor(private readonly judges: AtrialJudges) {}

  advance(step: Step): void {
    const { blockedS } = this;
    if (step.relearn || step.leadsChanged) this.keepKnownOn(step);
    if (step.endS - this.lastBeatS > MAX_BREAK_S) this.forget();
    if (blockedS.length > 0 && blockedS[0] < step.endS - BLOCK_WINDOW_S) blockedS.shift();
    for (const beat of step.beats) this.add(beat, step);
    if (step.last && this.unsurveyed > 0) this.survey(step);
  }

  private get mayChange(): boolean {
    const hasPWaves = this.pWaveMatch > PLAIN_P_MATCH;
    return (
      hasPWaves !== (this.finding?.rhythm === 'sinus') ||
      (this.flutterEvidence > 0 && this.sinusEvidence < FIRM_LOG_ODDS)
    );
  }

  private forget(): void {
    this.finding = null;
    this.isPlainFlutter = false;
    this.lost.forget();
  }

  private keepKnownOn({ leads, relearn }: Step): void {
    const isThere = ({ lead }: PWaveTemplate): boolean => leads.some((each) => each === lead);
    if (relearn || (this.known && !(isThere(this.known.first) && isThere(this.known.second))))
      this.known = null;
  }

  private add(beat: Beat, step: Step): void {
    this.recent.add(beat);
    this.lastBeatS = beat.event.t;
    // The classifier compares P waves within what it takes for the usual beat, which a new shape may have become.
    const match = beat.isOfFamiliarShape ? beat.pWaveMatch : 0;
    if (beat.event.class !== 'V') this.pWaveMatch = toward(this.pWaveMatch, match, P_MATCH_RATE);
    const wasJunctional = this.lost.sinceS !== null;
    this.lost.add(beat, this.known);
    const hasChanged = wasJunctional !== (this.lost.sinceS !== null);
    if (++this.unsurveyed >= this.beatsToSurvey() || hasChanged) this.survey(step);
    if (!step.ventricles.isSuspect && this.finding?.rhythm !== 'flutter') this.seekBlocked();
    if (this.finding?.rhythm !== 'sinus') beat.event.prMs = undefined;
  }

  private beatsToSurvey(): number {
    if (!this.finding || this.recent.all.length < 2 * SURVEY_AFTER.usual) return SURVEY_AFTER.first;
    if (this.mayChange)
      return this.sameFindings < SETTLED_SURVEYS ? SURVEY_AFTER.usual : SURVEY_AFTER.settled;
    return this.sinusEvidence > FIRM_LOG_ODDS ? SURVEY_AFTER.plain : SURVEY_AFTER.settled;
  }

  private survey({ chosenLeads, endS }: Step): void {
    this.unsurveyed = 0;
    this.recent.dropStale(endS);
    const beats = this.recent.all;
    const survey = surveyAtria(beats, chosenLeads, surveyRow);
    if (!survey) {
      this.finding &&= { rhythm: 'unknown', sinceS: this.lastBeatS };
      this.isPlainFlutter = false;
      return;
    }
    const middleS = (beats[0].t + this.lastBeatS) / 2;
    const sinus = clamp(this.judges.sinus(surveyRow, middleS), -MAX_LOG_ODDS, MAX_LOG_ODDS);
    const flutter = clamp(this.judges.flutter(surveyRow, middleS), -MAX_LOG_ODDS, MAX_LOG_ODDS);
    const rate = this.finding ? VERDICT_RATE : 1;
    this.sinusEvidence = toward(this.sinusEvidence, sinus, rate);
    this.flutterEvidence = toward(this.flutterEvidence, flutter, rate);
    const rhythm = this.rhythmOf(survey);
    const plainFrom = this.isPlainFlutter ? PLAIN_FLUTTER.downTo : PLAIN_FLUTTER.from;
    this.isPlainFlutter = rhythm === 'flutter' && this.flutterEvidence > plainFrom;
    this.isSinusEarned = rhythm === 'sinus' && (this.isSinusEarned || beats.length >= SINUS.earnedByBeats);
    this.sameFindings = rhythm === this.finding?.rhythm && this.mayChange ? this.sameFindings + 1 : 0;
    if (rhythm !== this.finding?.rhythm) this.finding = { rhythm, sinceS: this.onsetOf(rhythm, middleS) };
    if (rhythm === 'sinus' && sinus > LEARNED_FROM.logOdds) this.learnPWaves(survey);
  }

  private onsetOf(rhythm: AtrialFinding['rhythm'], middleS: number): number {
    const { sinceS, endedS } = this.lost;
    if (rhythm === 'junctional' && sinceS !== null) return sinceS;
    return Math.max(endedS, this.finding && rhythm !== 'unknown' ? middleS : this.recent.all[0].t);
  }

  private rhythmOf({ rrS }: Survey): AtrialFinding['rhythm'] {
    const was = this.finding?.rhythm;
    // At a fast rate, T and P waves take turns like flutter waves. Those in turn can look like P waves.
    if (this.sinusEvidence < FLUTTER.againstSinusUpTo) {
      if (this.flutterEvidence > (was === 'flutter' ? FLUTTER.downTo : FLUTTER.from)) return 'flutter';
      if (this.flutterEvidence > FLUTTER.doubtsSinusFrom) return 'unknown';
    }
    if (this.lost.sinceS !== null) return 'junctional';
    const from = rrS < FAST_SINUS.rrS ? FAST_SINUS.from : SINUS.from;
    return this.sinusEvidence > (was === 'sinus' && this.isSinusEarned ? SINUS.downTo : from)
      ? 'sinus'
      : 'unknown';
  }

  private learnPWaves({ best, other, conducted }: Survey): void {
    const likeness = best.activity.likenessAfterLongIntervals;
    if (likeness < LEARNED_FROM.likeness) return;
    const beats = conducted.slice(0, SURVEY_AFTER.usual);
    const first = new PWaveTemplate(best.lead, beats);
    const second = other === best ? first : new PWaveTemplate(other.lead, beats, first.leadS);
    this.known = { first, second, likeness, secondLikeness: other.activity.likenessAfterLongIntervals };
  }

  private seekBlocked(): void {
    const beats = this.recent.all;
    if (!this.known || beats.length < 2) return;
    const before = beats[beats.length - 2];
    const beat = beats[beats.length - 1];
    // A block begins with a longer interval, unless it was there from the start.
    const isAsBefore = (beat.rr ?? 0) < LONGER * (before.rr ?? 0) && this.blockedS.length === 0;
    if (isAsBefore && ++this.unsearched < SEARCH_EVERY_BEATS) return;
    this.unsearched = 0;
    const dueS = describeExtraPWave(this.known, before, beat, waveRow);
    if (dueS !== null && this.judges.blocked(waveRow, dueS) > BLOCKED_LOG_ODDS) {
      this.blockedS.push(dueS - this.known.first.leadS);
    }
  }
}
