import type { Random } from '@wardbeat/learn';
import type { BeatClass, BeatLabel } from '@wardbeat/protocol';
import { BEAT_FORMS, type BeatForm, type Wave } from './beat-waves';
import { type Dipole, seenFrom } from './dipole';
import type { Physique } from './physique';
import type { Heart, PlannedBeat, RhythmPlan } from './rhythms';
import { SmoothNoise } from './smooth-noise';

/** A beat as it was generated. `t` is the peak of its QRS complex, in stream time. */
export interface TrueBeat {
  readonly t: number;
  readonly class: BeatClass;
  readonly label: BeatLabel;
}

interface ActiveWave extends Pick<Wave, 'riseS' | 'fallS'> {
  readonly peakS: number;
  readonly leadsMv: readonly number[];
}

/** A beat is fixed this long before its QRS complex, which leaves room for the P wave. */
const LOOK_AHEAD_S = 0.3;
/** Beyond this many widths from its peak, a wave is under a microvolt. */
const WAVE_REACH = 4;
/** Slow changes of heart rate, and the swing of the QRS size with each breath, as shares. */
const SLOW_RATE_SWING = 0.03;
const BREATH_SIZE_SWING = 0.05;
/** The weight of the newest interval in the one that the QT interval follows. */
const QT_ADAPTATION = 0.35;

/** Turns a rhythm into waves, and sums them sample by sample. */
export class Heartbeats implements Heart {
  private readonly slowSwing: SmoothNoise;
  private beats?: Iterator<PlannedBeat, void>;
  private next?: PlannedBeat & { readonly atS: number };
  private lastBeatS = 0;
  private recentRrS: number;
  private waves: ActiveWave[] = [];

  constructor(
    readonly physique: Physique,
    readonly random: Random,
    private readonly leads: readonly Dipole[],
    private readonly onBeat?: (beat: TrueBeat) => void,
  ) {
    this.slowSwing = new SmoothNoise(random, 0.15);
    this.recentRrS = physique.restingRrS;
  }

  follow(rhythm: RhythmPlan, nowS: number): void {
    this.beats = rhythm(this);
    this.planNext(nowS);
  }

  sinusRrS(meanS = this.physique.restingRrS): number {
    const breathing = this.physique.sinusArrhythmia * this.breath(this.lastBeatS);
    return meanS * (1 - breathing + SLOW_RATE_SWING * this.slowSwing.at(this.lastBeatS));
  }

  addTo(timeS: number, sampleMv: Float64Array): void {
    if (this.next && timeS >= this.next.atS - LOOK_AHEAD_S) this.fire(this.next, timeS);
    for (const { peakS, riseS, fallS, leadsMv } of this.waves) {
      const widths = (timeS - peakS) / (timeS < peakS ? riseS : fallS);
      if (Math.abs(widths) > WAVE_REACH) continue;
      const height = Math.exp(-0.5 * widths * widths);
      for (let lead = 0; lead < leadsMv.length; lead++) sampleMv[lead] += height * leadsMv[lead];
    }
  }

  private fire({ origin, afterS, atS }: PlannedBeat & { atS: number }, nowS: number): void {
    const form: BeatForm = BEAT_FORMS[origin];
    this.recentRrS += QT_ADAPTATION * (Math.min(afterS, 1.5 * this.recentRrS) - this.recentRrS);
    const size = 1 + BREATH_SIZE_SWING * this.breath(atS);
    this.waves = this.waves.filter((wave) => wave.peakS + WAVE_REACH * wave.fallS >= nowS);
    for (const { atS: offsetS, riseS, fallS, peakMv } of form.waves(this.physique, this.recentRrS)) {
      const leadsMv = this.leads.map((lead) => size * seenFrom(lead, peakMv));
      this.waves.push({ peakS: atS + offsetS, riseS, fallS, leadsMv });
    }
    if (form.class && form.label) this.onBeat?.({ t: atS, class: form.class, label: form.label });
    this.lastBeatS = atS;
    this.planNext(nowS);
  }

  private planNext(nowS: number): void {
    const planned = this.beats?.next().value;
    this.next = planned
      ? { ...planned, atS: Math.max(this.lastBeatS + planned.afterS, nowS + LOOK_AHEAD_S) }
      : undefined;
  }

  private breath(timeS: number): number {
    return Math.sin(2 * Math.PI * this.physique.breathHz * timeS);
  }
}
