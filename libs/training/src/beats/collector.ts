import { ANALYSIS_RATE_HZ, type BeatModel, type BeatOdds, CERTAIN_AT, NamedFeatureRow } from '@wardbeat/ecg';
import { isWithin, type ScoredBeat } from '@wardbeat/evaluation';
import { type BoostedTrees, logistic, type Random } from '@wardbeat/learn';
import type { LessonKind } from './curriculum';
import type { Examples } from './examples';
import type { Lesson } from './lesson';
import { beatSampling, peakSampling, type Sampling } from './sampling';

/** A peak this near to a true beat is that beat. Between this and EC57's window it teaches nothing. */
const SAME_BEAT_S = 0.09;
const MATCH_WINDOW_S = 0.15;

const TEACHER_LOG_ODDS = 4;

const taught = (isSo: boolean): number => (isSo ? TEACHER_LOG_ODDS : -TEACHER_LOG_ODDS);

export interface Collecting {
  readonly peaks: Examples;
  readonly beats?: Examples;
  /** The detector so far. Without one, the truth decides. */
  readonly detector?: BoostedTrees;
  readonly random: Random;
}

/**
 * Stands in for the model while a lesson runs through the pipeline, and keeps what it is asked, with the
 * true answer. The detector so far makes the decisions, so the next one learns to recover from its errors
 * (Ross, Gordon and Bagnell 2011).
 */
export class Collector implements BeatModel {
  readonly seesPlainBeats = true;

  constructor(
    private readonly collecting: Collecting,
    private readonly lesson: Lesson,
    private readonly patient: string,
    private readonly kind: LessonKind,
  ) {}

  createRow(): NamedFeatureRow {
    return new NamedFeatureRow();
  }

  judgePeak(row: NamedFeatureRow, sample: number): number {
    const { peaks, detector } = this.collecting;
    const t = sample / ANALYSIS_RATE_HZ;
    const beat = this.beatNear(t);
    const isBeat = beat !== undefined && Math.abs(beat.t - t) <= SAME_BEAT_S;
    const logOdds = detector?.logOdds(row.values, CERTAIN_AT) ?? taught(isBeat);
    const error = detector ? Math.abs(logistic(logOdds) - Number(isBeat)) : 1;
    if (isBeat || !beat) this.keep(peaks, row, t, beat, peakSampling(error));
    return logOdds;
  }

  judgeBeat(row: NamedFeatureRow, sample: number): BeatOdds {
    const { beats } = this.collecting;
    const t = sample / ANALYSIS_RATE_HZ;
    const beat = this.beatNear(t);
    if (beats) this.keep(beats, row, t, beat, beatSampling(row, beat, this.kind));
    // The classes steer what the pipeline learns of the patient, and so the features of the beats that follow.
    return {
      paced: taught(beat?.label === 'paced'),
      ventricular: taught(beat?.class === 'V' || beat?.class === 'F'),
      fusion: taught(beat?.class === 'F'),
      supraventricular: taught(beat?.class === 'S'),
    };
  }

  private keep(
    examples: Examples,
    row: NamedFeatureRow,
    t: number,
    beat: ScoredBeat | undefined,
    { share, worth }: Sampling,
  ): void {
    const { lesson, patient } = this;
    if (this.collecting.random.next() >= share || isWithin(lesson.truth.fibrillation, t)) return;
    examples.add(row, { beat, weight: worth / share, patient });
  }

  private beatNear(t: number): ScoredBeat | undefined {
    const { beats } = this.lesson.truth;
    let [low, high] = [0, beats.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (beats[middle].t < t) low = middle;
      else high = middle;
    }
    if (high < 0) return undefined;
    const nearest = t - beats[low].t < beats[high].t - t ? beats[low] : beats[high];
    return Math.abs(nearest.t - t) <= MATCH_WINDOW_S ? nearest : undefined;
  }
}
