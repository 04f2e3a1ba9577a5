import type { Random } from '@wardbeat/learn';
import { type Dipole, scaled, seenFrom } from './dipole';
import type { Physique } from './physique';
import { FLUTTER_HZ } from './rhythms';
import { fork, SmoothNoise } from './smooth-noise';

/** Adds what goes on besides the beats to one sample of every lead. */
export type Background = (timeS: number, sampleMv: Float64Array) => void;
export type BackgroundMaker = (leads: readonly Dipole[], random: Random, physique: Physique) => Background;

const TURN = 2 * Math.PI;

/** What even a good recording has: a baseline that follows the breath, slow drift, and a little hiss. */
export const restingBaseline: BackgroundMaker = (leads, random, { breathHz, wanderMv, noiseMv }) => {
  const drifts = leads.map(() => new SmoothNoise(random, 0.3));
  const hiss = fork(random);
  return (timeS, sampleMv) => {
    const breath = Math.sin(TURN * breathHz * timeS);
    for (let lead = 0; lead < leads.length; lead++) {
      sampleMv[lead] += wanderMv * (0.6 * breath + drifts[lead].at(timeS)) + noiseMv * hiss.normal();
    }
  };
};

/** Fibrillatory waves: a sawtooth of wavering rate and size (Stridh and Sörnmo 2001), largest in V1. */
export const fibrillatingAtria: BackgroundMaker = (leads, random) =>
  wavering(leads, random, {
    rateHz: random.between(5.5, 7.5),
    peakMv: [0, 0.05, -0.07],
    harmonics: [1, 0.4, 0.15],
  });

/** A steady sawtooth, largest in the inferior leads. */
export const flutteringAtria: BackgroundMaker = (leads) => {
  const peaksMv = leads.map((lead) => seenFrom(lead, [0.01, -0.15, -0.09]));
  return (timeS, sampleMv) => {
    const phase = TURN * FLUTTER_HZ * timeS;
    const height = Math.sin(phase) + 0.35 * Math.sin(2 * phase) + 0.12 * Math.sin(3 * phase);
    for (let lead = 0; lead < leads.length; lead++) sampleMv[lead] += height * peaksMv[lead];
  };
};

/** Three wavefronts at nearby rates, whose sum waxes, wanes and never repeats. */
export const fibrillatingVentricles: BackgroundMaker = (leads, random) => {
  const rateHz = random.between(4.5, 5.5);
  const main: Dipole = [0.3, 0.42, 0.3];
  const fronts = [
    wavering(leads, random, { rateHz, peakMv: main, harmonics: [1, 0.15] }),
    wavering(leads, random, { rateHz: 1.2 * rateHz, peakMv: [-0.15, 0.2, -0.2], harmonics: [1] }),
    wavering(leads, random, { rateHz: 0.7 * rateHz, peakMv: scaled(main, 0.3), harmonics: [1] }),
  ];
  return (timeS, sampleMv) => fronts.forEach((front) => front(timeS, sampleMv));
};

/** A restless patient: electrodes that shift on the skin, under bursts of muscle noise. */
export const movement: BackgroundMaker = (leads, random) => {
  const electrodes = leads.map(() => ({
    sway: new SmoothNoise(random, 1.7),
    jolts: new SmoothNoise(random, 24),
  }));
  const effort = new SmoothNoise(random, 1);
  const muscle = fork(random);
  return (timeS, sampleMv) => {
    const muscleMv = 0.75 + 0.2 * effort.at(timeS);
    electrodes.forEach(({ sway, jolts }, lead) => {
      sampleMv[lead] += 1.2 * sway.at(timeS) + 1.1 * jolts.at(timeS) + muscleMv * muscle.normal();
    });
  };
};

interface Oscillation {
  readonly rateHz: number;
  readonly peakMv: Dipole;
  readonly harmonics: readonly number[];
}

function wavering(
  leads: readonly Dipole[],
  random: Random,
  { rateHz, peakMv, harmonics }: Oscillation,
): Background {
  const peaksMv = leads.map((lead) => seenFrom(lead, peakMv));
  const slip = new SmoothNoise(random, 1.6);
  const swell = new SmoothNoise(random, 1.3);
  return (timeS, sampleMv) => {
    const phase = TURN * (rateHz * timeS + 0.3 * slip.at(timeS));
    const shape = harmonics.reduce((sum, size, index) => sum + size * Math.sin((index + 1) * phase), 0);
    const height = shape * (1 + 0.45 * swell.at(timeS));
    for (let lead = 0; lead < leads.length; lead++) sampleMv[lead] += height * peaksMv[lead];
  };
}
