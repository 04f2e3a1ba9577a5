import { RR_WINDOW_INTERVALS } from '../../kernels/layout';
import type { FeatureRow } from '../../model/feature-row';
import type { BeatTick } from '../../ticks';
import { RhythmBeat } from '../beat-history';
import type { RhythmModel } from '../rhythm-model';
import type { AfEpisodes } from './af-episodes';
import { describeAtria } from './atrial-features';
import { IntervalStage } from './interval-stage';

/** Below this the intervals alone rule AF out, and the waveform is not looked at. */
const RULED_OUT_LOG_ODDS = -5;
/** A change of this share between two intervals is more than breathing explains. */
const UNEVEN_SHARE = 0.06;

/** Finds AF in two stages: irregular intervals raise the suspicion, and the atrial activity settles it. */
export class AfDetector {
  private readonly intervalStage: IntervalStage;

  constructor(
    private readonly model: RhythmModel,
    private readonly episodes: AfEpisodes,
  ) {
    this.intervalStage = new IntervalStage(model.intervals);
  }

  add(beat: RhythmBeat, step: BeatTick): void {
    const { rr } = beat;
    const intervalLogOdds = rr === null ? null : this.intervalStage.add(beat.t, rr, this.episodes.inDoubt);
    if (intervalLogOdds === null) return;
    const logOdds =
      intervalLogOdds < RULED_OUT_LOG_ODDS ? intervalLogOdds : this.weighAtria(intervalLogOdds, beat, step);
    this.episodes.add(logOdds, this.intervalStage.window);
  }

  private weighAtria(intervalLogOdds: number, { history, number }: RhythmBeat, step: BeatTick): number {
    const recent: RhythmBeat[] = [];
    for (let each = Math.max(0, number + 1 - RR_WINDOW_INTERVALS); each <= number; each++) {
      recent.push(new RhythmBeat(history, each));
    }
    const { row, window } = this.intervalStage;
    row.put('logOdds', intervalLogOdds);
    row.put('count', window.count);
    describeBeats(recent, row);
    return describeAtria(recent, step, row) ? this.model.atria(row, window.toS) : 0;
  }
}

/** Tells irregularity that ventricular beats or noise explain from irregularity that they do not. */
function describeBeats(beats: readonly RhythmBeat[], row: FeatureRow): void {
  let ventricular = 0;
  let quality = 0;
  let pWaveMatch = 0;
  let conductedPairs = 0;
  let unevenPairs = 0;
  for (const beat of beats) {
    const { class: origin, rr, previous } = beat;
    ventricular += Number(origin === 'V');
    quality += beat.quality;
    pWaveMatch += beat.pWaveMatch;
    if (!rr || !previous?.rr || origin === 'V' || previous.class === 'V' || previous.previous?.class === 'V')
      continue;
    conductedPairs++;
    unevenPairs += Number(Math.abs(rr - previous.rr) > UNEVEN_SHARE * rr);
  }
  row.startGroup('beats');
  row.put('ventricularShare', ventricular / beats.length);
  row.put('quality', quality / beats.length);
  row.put('pWaveMatch', pWaveMatch / beats.length);
  row.put('unevenShare', (unevenPairs + 0.5) / (conductedPairs + 1));
}
