import type { Rhythm, VitalsEvent } from '@wardbeat/protocol';
import type { Memo } from '../../snapshot/memo';
import type { RhythmBeat } from '../beat-history';
import type { RhythmTick } from '../rhythm-tick';
import { HeartRateVariability } from './heart-rate-variability';
import { RollingMean } from './rolling-mean';

const BURDEN_WINDOW_S = 3600;
const MIN_BURDEN_BEATS = 10;
const MIN_BURDEN_S = 5;
const QTC_WINDOW_S = 120;
const MIN_QTC_BEATS = 3;

/** Keeps the slow measures of a bed, and sums everything up as a vitals event. */
export class Vitals {
  private readonly pvcPercent = new RollingMean(BURDEN_WINDOW_S, MIN_BURDEN_BEATS);
  private readonly afPercent = new RollingMean(BURDEN_WINDOW_S, MIN_BURDEN_S);
  private readonly qtcMs = new RollingMean(QTC_WINDOW_S, MIN_QTC_BEATS);
  private readonly variability = new HeartRateVariability();
  /** A snapshot can be younger than the signal that is played to it, which must not count twice. */
  private countedUntilS = -Infinity;

  addBeat(beat: RhythmBeat, qtcMs: number | undefined, inAf: boolean): void {
    if (beat.t <= this.countedUntilS) return;
    this.countedUntilS = beat.t;
    this.pvcPercent.add(beat.class === 'V' ? 100 : 0);
    if (beat.class === 'N' && qtcMs !== undefined) this.qtcMs.add(qtcMs);
    if (!inAf) this.variability.add(beat);
  }

  /** Counts a stretch of readable time once its verdict can no longer change. */
  addAfVerdict(af: boolean, durationS: number, nowS: number): void {
    if (nowS >= this.countedUntilS) this.afPercent.add(af ? 100 : 0, durationS);
  }

  report(tick: RhythmTick, rhythm: Rhythm | null): VitalsEvent {
    const { endS, leads } = tick.step;
    const quality: Record<string, number> = {};
    for (const lead of leads) quality[lead.name] = Math.round(lead.quality * 100) / 100;
    return {
      type: 'vitals',
      t: endS,
      heartRate: rhythm === 'asystole' && tick.silence ? 0 : rounded(tick.heartRateBpm, 1),
      rhythm,
      pvcPerMinute: rhythm === null || rhythm === 'noise' ? null : tick.pvcsInLastMinute.timesS.length,
      quality,
      pvcBurden: rounded(this.pvcPercent.at(endS), 10),
      afBurden: rounded(this.afPercent.at(endS), 10),
      sdnnMs: rounded(this.variability.sdnnMs(endS), 1),
      rmssdMs: rounded(this.variability.rmssdMs(endS), 1),
      qtcMs: rounded(this.qtcMs.at(endS), 1),
    };
  }

  remember(memo: Memo): void {
    this.countedUntilS = memo.time(this.countedUntilS);
    for (const part of [this.pvcPercent, this.afPercent, this.qtcMs, this.variability]) part.remember(memo);
  }
}

function rounded(value: number | null, stepsPerUnit: number): number | null {
  return value === null ? null : Math.round(value * stepsPerUnit) / stepsPerUnit;
}
