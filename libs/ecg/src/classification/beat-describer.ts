import type { Complex } from '../detection/complex';
import type { Arena } from '../kernels/arena';
import type { FeatureRow } from '../model/feature-row';
import { SURE_LOG_ODDS } from '../noise/unrest';
import type { Shape } from '../shapes/shape';
import type { Step } from '../signal/step';
import type { Memo } from '../snapshot/memo';
import { AtrialEvidence, type Timing } from './atrial-evidence';
import { Morphology } from './morphology';
import { RrHistory } from './rr-history';
import { looksEctopic, looksIdioventricular } from './shape-origins';
import type { ShapeProfile } from './shape-profile';
import { ShapeProfiles } from './shape-profiles';

/** A beat with all that is known of it before the next one comes. */
export interface Draft {
  readonly complex: Complex;
  readonly profile: ShapeProfile;
  readonly isDominant: boolean;
  readonly dominant: Shape;
  /** It is the patient's usual beat in form, time and P wave, and needs no model. */
  readonly isPlain: boolean;
  /** It is one of a run of slow, much wider beats without the P wave. */
  readonly isIdioventricular: boolean;
  readonly row: FeatureRow;
  /** The interval before it; the usual one where that is unknown. */
  readonly rrS: number;
  readonly sinusS: number;
  readonly medianS: number;
  readonly match: number;
  readonly pWaveMatch: number;
  readonly pWaveOddness: number;
  readonly amplitudeMv: number;
  readonly quality: number;
}

/** A beat cannot wait for a next one that is further away than this, so longer pauses all look alike. */
export const LONGEST_SEEN_PAUSE_S = 1.6;

/** A longer interval is a pause or a run of missed beats, and says nothing about the rhythm. */
const LONGEST_RR_S = 3.5;

const EARLY = 0.88;
const LATE_QUANTILE = 0.85;
const EXPERIENCED_BEATS = 30;

const PLAIN = { match: 0.95, pWaveMatch: 0.6, pWaveOddness: 3, overSinus: 0.94, shapeLogOdds: -4.5 };

/** Values are cut off here, so that one outlier does not rule the habits of a shape. */
const CAPS = { earliness: 1.3, pause: 2, rebound: 3, logOdds: 4 };

/** Learns one patient's beats, without labels, and describes each new beat against them. */
export class BeatDescriber {
  readonly profiles = new ShapeProfiles();
  private readonly history = new RrHistory();
  private readonly morphology = new Morphology();
  private readonly atria: AtrialEvidence;
  private beatCount = 0;
  private wasReadable = false;
  private lastProfile: ShapeProfile | undefined;

  /** Two drafts are alive at a time, and take turns with the two rows. */
  constructor(
    private readonly rows: readonly [FeatureRow, FeatureRow],
    arena: Arena,
  ) {
    this.atria = new AtrialEvidence(arena);
  }

  /** It is of no more use after this. */
  recycle(): void {
    this.atria.recycle();
  }

  draft(complex: Complex, { leads, ventricles, isRestless }: Step): Draft {
    const { profiles, history, morphology, atria } = this;
    const { sinusS, medianS } = history;
    const rrS = complex.rrS ?? medianS;
    const profile = profiles.of(complex.shape);
    // What is usual for the patient is never learned from a rhythm that may be ventricular.
    const learns = !ventricles.isSuspect && !complex.shape.isVentricular;
    morphology.read(complex, profile, leads, learns || !complex.shape.isUsual);
    const dominant = learns
      ? profiles.elect(profile, complex)
      : profiles.referenceFor(profile, complex.leads);

    const row = this.rows[this.beatCount++ % 2];
    row.clear();
    history.describe(rrS, row);
    morphology.describe(complex, profile, dominant, row);
    atria.describe(complex.leads, morphology.amplitudeMv, row);
    this.describeShape(complex, profile, dominant, rrS / sinusS, row);
    complex.shape.looksEctopic = looksEctopic(complex, profile, dominant, morphology.match, atria.presence);
    const isIdioventricular =
      profile === this.lastProfile && looksIdioventricular(complex, profile, dominant);

    const isPlain = profile === dominant && !isRestless && this.isPlain(profile, rrS);
    const timing = this.timingOf(rrS);
    const mayBeNoise = isRestless && complex.logOdds < SURE_LOG_ODDS;
    const isReadable = complex.leads.first.state !== 'noisy' && !mayBeNoise;
    const isTrusted = isReadable && this.wasReadable && complex.rrS !== null && rrS < LONGEST_RR_S;
    if (learns && isTrusted) history.add(rrS, morphology.isConducted);
    this.wasReadable = isReadable;
    if (learns && morphology.isConducted) atria.learn(complex.leads, timing, history.paroxysm.isOn);
    this.lastProfile = profile;
    return {
      complex,
      profile,
      isDominant: profile === dominant,
      dominant: dominant.shape,
      isPlain,
      isIdioventricular,
      row,
      rrS,
      sinusS,
      medianS,
      match: morphology.match,
      pWaveMatch: atria.match,
      pWaveOddness: atria.oddness,
      amplitudeMv: morphology.amplitudeMv,
      quality: complex.leads.first.quality,
    };
  }

  remember(memo: Memo, shapes: readonly Shape[]): void {
    this.profiles.remember(memo, shapes);
    this.history.remember(memo);
    this.morphology.remember(memo);
    this.atria.remember(memo);
    this.beatCount = memo.number(this.beatCount);
  }

  private isPlain({ shape, paced, ventricular }: ShapeProfile, rrS: number): boolean {
    const { history, morphology, atria } = this;
    return (
      morphology.match > PLAIN.match &&
      atria.match > PLAIN.pWaveMatch &&
      atria.oddness < PLAIN.pWaveOddness &&
      rrS > PLAIN.overSinus * history.sinusS &&
      rrS > EARLY * history.quantileS(LATE_QUANTILE) &&
      !history.paroxysm.isOn &&
      shape.isFamiliar &&
      Math.max(paced.mean, ventricular.mean) < PLAIN.shapeLogOdds
    );
  }

  private timingOf(rrS: number): Timing {
    const { history } = this;
    if (rrS < EARLY * history.sinusS) return 'early';
    return rrS >= history.quantileS(LATE_QUANTILE) ? 'late' : 'usual';
  }

  private describeShape(
    complex: Complex,
    profile: ShapeProfile,
    dominant: ShapeProfile,
    earliness: number,
    row: FeatureRow,
  ): void {
    row.startGroup('shape');
    row.put('isDominant', Number(profile === dominant));
    row.put('share', profile.shape.share);
    row.put('dominantShare', dominant.shape.share);
    row.put('count', Math.min(EXPERIENCED_BEATS, profile.shape.count));
    row.put('experience', Math.min(EXPERIENCED_BEATS, this.beatCount));
    row.put('earliness', profile.earliness.learn(Math.min(earliness, CAPS.earliness)));
    row.put('earlierThanDominant', profile.earliness.mean / dominant.earliness.mean);
    row.put('isRepeat', Number(profile === this.lastProfile));
    row.put('followsItself', profile.followsItself.learn(Number(profile === this.lastProfile)));
    row.put('pWaveMatch', profile.pWaveMatch.learn(this.atria.match));
    row.put('pWaveOverDominant', profile.pWaveMatch.mean - dominant.pWaveMatch.mean);
    row.put('detectorLogOdds', profile.detectorLogOdds.learn(Math.min(complex.logOdds, CAPS.logOdds)));
    row.put('beatLogOdds', Math.min(complex.logOdds, CAPS.logOdds));
  }
}

/** Completes a draft's row with what followed it: the next beat, a long pause, or the end of the signal. */
export function describeSequel(draft: Draft, next: Draft | 'pause' | 'unknown'): void {
  const { row, profile, rrS, sinusS, medianS } = draft;
  const nextBeat = typeof next === 'string' ? undefined : next;
  const seenS = next === 'pause' ? Infinity : (nextBeat?.complex.rrS ?? medianS);
  const pauseS = seenS < LONGEST_SEEN_PAUSE_S ? seenS : Math.max(LONGEST_SEEN_PAUSE_S, sinusS);
  row.startGroup('next');
  row.put('overSinus', pauseS / sinusS);
  row.put('overMedian', pauseS / medianS);
  row.put('overOwn', pauseS / rrS);
  row.put('withOwn', (pauseS + rrS) / sinusS);
  row.put('match', nextBeat?.match ?? 1);
  row.put('isRepeat', Number(nextBeat?.profile === profile));
  row.put('pWaveMatch', nextBeat?.pWaveMatch ?? draft.pWaveMatch);
  row.put('pWaveGain', (nextBeat?.pWaveMatch ?? draft.pWaveMatch) - draft.pWaveMatch);
  row.put('pWaveOddness', nextBeat?.pWaveOddness ?? 1);
  row.put('shapePause', profile.pause.learn(Math.min(pauseS / sinusS, CAPS.pause)));
  row.put('shapeRebound', profile.rebound.learn(Math.min(pauseS / rrS, CAPS.rebound)));
}
