import type { BeatShape } from '@wardbeat/protocol';
import type { Complex } from '../detection/complex';
import { floatsAt } from '../kernels/kernels';
import { WAVE_LENGTH } from '../kernels/layout';
import type { LeadPair } from '../shapes/lead-pair';
import type { Shape } from '../shapes/shape';
import type { Channel } from '../signal/channel';
import type { Memo } from '../snapshot/memo';
import { ShapeProfile } from './shape-profile';
import { WAVE_RATE_HZ } from './waveform';

const CREDIT_MEMORY_BEATS = 60;

/** A beat is on time from this share of the dominant shape's interval; an early one earns little. */
const ON_TIME = 0.85;
const EARLY_CREDIT = 0.1;

/** Ventricular tachycardia must not become the norm by lasting. */
const WIDE_EARLY_CREDIT = 0.002;
const CLEARLY_WIDER_MS = 15;

/** A shape needs e times the credit for each step of this much more width. */
const WIDTH_STEP_MS = 16;
const UNDEFENDED_HANDICAP = 2;
const INCUMBENT_BONUS = 1.2;

/** Fewer beats than this are likely to be noise, and are not shown as a shape. */
const SHOWN_FROM_BEATS = 3;

/**
 * The profiles of a patient's shapes, and which of them is dominant: the beat that the atria conduct.
 * That is not simply the commonest, as ectopic beats can outnumber it. It is narrow and comes on time.
 */
export class ShapeProfiles {
  private profiles: ShapeProfile[] = [];
  dominant: ShapeProfile | undefined;

  of(shape: Shape): ShapeProfile {
    for (const profile of this.profiles) if (profile.shape === shape) return profile;
    const profile = new ShapeProfile(shape);
    this.profiles = [...this.profiles.filter((known) => !known.shape.isRetired), profile];
    return profile;
  }

  /** The shape to compare a beat with that must not be learned from: its own, if there is no dominant one. */
  referenceFor(profile: ShapeProfile, leads: LeadPair): ShapeProfile {
    if (profile.shape.isVentricular) profile.credit = 0;
    return this.incumbentOn(leads) ?? profile;
  }

  /** Credits the shape of a beat, and returns the dominant one. */
  elect(profile: ShapeProfile, { rrS, leads }: Complex): ShapeProfile {
    const incumbent = this.referenceFor(profile, leads);
    const isChallenge = profile !== incumbent;
    // What noise left behind must not hold out against the real beats, however narrow and slow it was.
    const isDefended = isChallenge && incumbent.shape.isEstablished;
    const extraWidthMs = isChallenge ? profile.widthMs(leads) - incumbent.widthMs(leads) : 0;
    const isEarly = isDefended && rrS !== null && rrS < ON_TIME * incumbent.rrS.mean;
    const credit = !isEarly ? 1 : extraWidthMs > CLEARLY_WIDER_MS ? WIDE_EARLY_CREDIT : EARLY_CREDIT;
    for (const each of this.profiles) each.credit *= 1 - credit / CREDIT_MEMORY_BEATS;
    profile.credit += credit;
    if (rrS !== null) profile.rrS.learn(rrS);
    this.dominant = incumbent;
    if (isChallenge) {
      const handicap = Math.min(
        isDefended ? Infinity : UNDEFENDED_HANDICAP,
        Math.exp(extraWidthMs / WIDTH_STEP_MS),
      );
      // A stray spike is narrower than any beat, so narrowness counts only as far as the shape recurs.
      const needed = INCUMBENT_BONUS * incumbent.credit * Math.max(handicap, 1 / profile.credit);
      if (profile.credit > needed) this.dominant = profile;
    }
    return this.dominant;
  }

  describe(leads: readonly Channel[]): BeatShape[] {
    return this.profiles
      .filter(({ shape }) => !shape.isRetired && shape.count >= SHOWN_FROM_BEATS)
      .sort((a, b) => b.shape.count - a.shape.count)
      .map((profile) => ({
        id: profile.shape.id,
        beats: profile.shape.count,
        dominant: profile === this.dominant,
        label: profile.commonestLabel,
        rateHz: WAVE_RATE_HZ,
        leads: leads
          .filter((lead) => profile.waveOn(lead).count > 0)
          .map((lead) => ({
            name: lead.name,
            samplesMv: toMicrovolt(floatsAt(profile.waveOn(lead).at, WAVE_LENGTH)),
          })),
      }))
      .filter((shape) => shape.leads.length > 0);
  }

  remember(memo: Memo, shapes: readonly Shape[]): void {
    for (const shape of shapes) {
      const profile = this.of(shape);
      profile.remember(memo);
      if (memo.flag(profile === this.dominant)) this.dominant = profile;
    }
  }

  /** A shape cannot be compared with on leads that never showed it. */
  private incumbentOn(leads: LeadPair): ShapeProfile | undefined {
    if (this.dominant?.shape.isVentricular) this.dominant = undefined;
    const { dominant } = this;
    if (dominant && !dominant.shape.isRetired && dominant.shape.showsOn(leads)) return dominant;
    return this.profiles.find(({ shape }) => shape.isUsual && !shape.isRetired && shape.showsOn(leads));
  }
}

/** `Array.from` would take ten times as long, through an iterator. */
function toMicrovolt(waveMv: Float32Array): number[] {
  const rounded = new Array<number>(waveMv.length);
  for (let index = 0; index < waveMv.length; index++)
    rounded[index] = Math.round(waveMv[index] * 1000) / 1000;
  return rounded;
}
