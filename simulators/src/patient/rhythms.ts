import type { Random } from '@wardbeat/learn';
import type { BeatOrigin } from './beat-waves';
import type { Physique } from './physique';

export interface PlannedBeat {
  readonly origin: BeatOrigin;
  /** Seconds since the beat before. */
  readonly afterS: number;
}

export interface Heart {
  readonly physique: Physique;
  readonly random: Random;
  /** The interval at which the sinus node fires just now: around `meanS`, or else the resting interval. */
  sinusRrS(meanS?: number): number;
}

/** The beats of a heart, one after the other. A rhythm that ends leaves the heart without beats. */
export type RhythmPlan = (heart: Heart) => Generator<PlannedBeat, void>;

const VTACH_RR_S = 60 / 170;
const SVT_RR_S = 60 / 178;
const PACED_RR_S = 60 / 70;
const PAUSE_S = 3.2;
const BLOCKED_PP_S = 60 / 86;
export const FLUTTER_HZ = 4.8;

export function sinus(beatsPerMinute?: number): RhythmPlan {
  return function* (heart) {
    for (;;) yield { origin: 'sinus', afterS: heart.sinusRrS(beatsPerMinute && 60 / beatsPerMinute) };
  };
}

/** Repeats an event, with from `fewest` to `most` sinus beats in between. */
export function every(fewest: number, most: number, event: RhythmPlan): RhythmPlan {
  return function* (heart) {
    yield { origin: 'sinus', afterS: heart.sinusRrS() };
    for (;;) {
      yield* event(heart);
      const between = fewest + heart.random.below(most - fewest + 1);
      // Each event ends with a sinus beat of its own.
      for (let beat = 1; beat < between; beat++) yield { origin: 'sinus', afterS: heart.sinusRrS() };
    }
  };
}

/** Ventricular beats in a row. The sinus node keeps its pace meanwhile, which gives the compensatory pause. */
export function pvcs(count: number, origin: BeatOrigin = 'ventricular'): RhythmPlan {
  return function* (heart) {
    const sinusRrS = heart.sinusRrS();
    const couplingS = couplingInterval(heart);
    for (let beat = 0; beat < count; beat++) yield { origin, afterS: couplingS };
    yield { origin: 'sinus', afterS: 2 * sinusRrS - couplingS };
  };
}

export const pvcOfEitherFocus: RhythmPlan = (heart) =>
  pvcs(1, heart.random.below(2) === 0 ? 'ventricular' : 'otherVentricular')(heart);

/** An early atrial beat resets the sinus node, so the pause after it is short of compensatory. */
export const apb: RhythmPlan = function* (heart) {
  yield { origin: 'atrial', afterS: couplingInterval(heart) };
  yield { origin: 'sinus', afterS: 1.1 * heart.sinusRrS() };
};

export const pause: RhythmPlan = function* () {
  yield { origin: 'sinus', afterS: PAUSE_S };
};

/** Independent intervals, skewed to the long side, above the refractory period of the AV node. */
export const atrialFibrillation: RhythmPlan = function* ({ physique, random }) {
  const refractoryS = 0.34;
  const medianWaitS = 0.4 * physique.restingRrS;
  const longestS = 1.6;
  for (;;) {
    const waitS = medianWaitS * Math.exp(0.45 * random.normal());
    yield { origin: 'conducted', afterS: Math.min(longestS, refractoryS + waitS) };
  }
};

/** Every second P wave is blocked, which stays above the limit of extreme bradycardia. */
export const twoToOneBlock: RhythmPlan = function* (heart) {
  for (;;) {
    yield { origin: 'sinus', afterS: heart.sinusRrS(BLOCKED_PP_S) };
    yield { origin: 'blocked', afterS: heart.sinusRrS(BLOCKED_PP_S) };
  }
};

export const atrialFlutter = steady('conducted', 4 / FLUTTER_HZ, 0);
export const junctionalRhythm = steady('conducted', 60 / 55, 0.005);
export const ventricularRhythm = steady('ventricular', 60 / 55, 0.01);
export const ventricularTachycardia = steady('ventricular', VTACH_RR_S, 0.015);
export const supraventricularTachycardia = steady('atrial', SVT_RR_S, 0.008);
export const pacemaker = steady('paced', PACED_RR_S, 0);
export const standstill: RhythmPlan = function* () {};

function steady(origin: BeatOrigin, rrS: number, spread: number): RhythmPlan {
  return function* ({ random }) {
    for (;;) yield { origin, afterS: rrS * (1 + spread * random.normal()) };
  };
}

function couplingInterval({ physique, random }: Heart): number {
  return physique.coupling * physique.restingRrS * random.between(0.98, 1.02);
}
