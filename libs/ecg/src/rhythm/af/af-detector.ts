import { RR_WINDOW_INTERVALS } from '../../kernels/layout';
import type { FeatureRow } from '../../model/feature-row';
import type { AfModel } from '../../model/rhythm-model';
import type { BeatTick } from '../../ticks';
import type { BeatHistory, RhythmBeat } from '../beat-history';
import type { AfEpisodes } from './af-episodes';
import { describeAtria } from './atrial-features';
import { IntervalStage } from './interval-stage';
import { MAX_BREAK_S } from './rr-window';

/** Below this the intervals alone rule AF out, and the waveform is not looked at. */
const RULED_OUT_LOG_ODDS = -5;
/** So do P waves that match this well, whatever ectopic beats do to the intervals. */
const PLAIN_P_MATCH = 0.75;
/** A change of this share between two intervals is more than breathing explains. */
const UNEVEN_SHARE = 0.06;

/** Finds AF in two stages: irregular intervals raise the suspicion, and the atrial activity settles it. */
export class AfDetector {
  private readonly intervalStage: IntervalStage;
  private lastBeatS = Infinity;

  constructor(
    private readonly model: AfModel,
    private readonly episodes: AfEpisodes,
  ) {
    this.intervalStage = new IntervalStage(model.intervals);
  }

  add(beat: RhythmBeat, step: BeatTick): void {
    const { rr, t } = beat;
    if (t - this.lastBeatS > MAX_BREAK_S) this.episodes.forget();
    this.lastBeatS = t;
    if (rr === null || !this.intervalStage.add(t, rr, this.episodes.inDoubt)) return;
    this.episodes.add(this.logOdds(beat.history, step), this.intervalStage.window);
  }

  private logOdds(history: BeatHistory, step: BeatTick): number {
    const { present, inDoubt } = this.episodes;
    const isSinus = present === false && !inDoubt && step.atria.finding?.rhythm === 'sinus';
    if (isSinus && hasPlainPWaves(history)) return RULED_OUT_LOG_ODDS;
    const intervalLogOdds = this.intervalStage.logOdds();
    return intervalLogOdds < RULED_OUT_LOG_ODDS
      ? intervalLogOdds
      : this.weighAtria(intervalLogOdds, history, step);
  }

  private weighAtria(intervalLogOdds: number, history: BeatHistory, step: BeatTick): number {
    const first = Math.max(0, history.count - RR_WINDOW_INTERVALS);
    const { row, window } = this.intervalStage;
    row.put('logOdds', intervalLogOdds);
    row.put('count', window.count);
    describeBeats(history, first, row);
    return describeAtria(history, first, step, row) ? this.model.atria(row, window.toS) : 0;
  }
}

/** Of the window's beats that are not ventricular. */
function hasPlainPWaves(history: BeatHistory): boolean {
  let surplus = 0;
  for (let beat = Math.max(0, history.count - RR_WINDOW_INTERVALS); beat < history.count; beat++) {
    if (!history.isVentricular(beat)) surplus += history.pWaveMatchOf(beat) - PLAIN_P_MATCH;
  }
  return surplus > 0;
}

/** Tells irregularity that ventricular beats or noise explain from irregularity that they do not. */
function describeBeats(history: BeatHistory, first: number, row: FeatureRow): void {
  const count = history.count - first;
  let ventricular = 0;
  let quality = 0;
  let pWaveMatch = 0;
  let conductedPairs = 0;
  let unevenPairs = 0;
  for (let beat = first; beat < history.count; beat++) {
    ventricular += Number(history.isVentricular(beat));
    quality += history.qualityOf(beat);
    pWaveMatch += history.pWaveMatchOf(beat);
    const rrS = history.intervalBeforeS(beat);
    const beforeS = rrS && history.intervalBeforeS(beat - 1);
    if (
      !beforeS ||
      history.isVentricular(beat) ||
      history.isVentricular(beat - 1) ||
      history.isVentricular(beat - 2)
    )
      continue;
    conductedPairs++;
    unevenPairs += Number(Math.abs(rrS - beforeS) > UNEVEN_SHARE * rrS);
  }
  row.startGroup('beats');
  row.put('ventricularShare', ventricular / count);
  row.put('quality', quality / count);
  row.put('pWaveMatch', pWaveMatch / count);
  row.put('unevenShare', (unevenPairs + 0.5) / (conductedPairs + 1));
}
