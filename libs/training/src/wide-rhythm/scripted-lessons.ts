/*
 * Records hold few patients with sustained ventricular tachycardia, and few whose conducted beats are both wide
 * and fast. So each patient's own complexes are played again at other rates and widths.
 */
import type { Random } from '@wardbeat/learn';
import { type BeatParts, partsOf, widened } from '../beats/beat-parts';
import { logBetween } from '../beats/distortions';
import { durationOf, type Patient } from '../beats/lesson';
import type { Noise } from '../beats/noise';
import { type Cue, flutter, type Script } from '../beats/rhythm-scripts';
import { play } from '../beats/synthesize';
import { disguised, type WideLesson } from './lesson';

const LESSON_S = 10;
const PARTS = 8;
const MIN_PARTS = 3;
const NOISE_DB = [12, 42] as const;

type Range = readonly [low: number, high: number];

interface Plot {
  readonly kind: string;
  readonly isVentricular: boolean;
  /** Which of the patient's beats it is played with, and how many times as wide. */
  readonly beats: 'narrow' | 'wide' | 'pvc' | 'paced';
  readonly widening: Range;
  readonly scripts: readonly ((random: Random) => Script)[];
}

const FAST_RR_S: Range = [0.34, 0.62];
const SLOW_RR_S: Range = [0.6, 2];

const steady =
  (cue: Cue, [low, high]: Range) =>
  (random: Random): Script => {
    const [cycleS, spread] = [logBetween(random, low, high), logBetween(random, 0.005, 0.04)];
    return { next: () => [[cue, cycleS * (1 + spread * random.normal())]] };
  };

const irregular =
  ([low, high]: Range) =>
  (random: Random): Script => {
    const [meanS, spread] = [1.05 * logBetween(random, low, high), random.between(0.1, 0.28)];
    return {
      atrialWaves: { rateHz: random.between(5, 8), isRegular: false },
      next: () => [['bare', Math.max(0.3, meanS * Math.exp(spread * random.normal()))]],
    };
  };

const CONDUCTED = [
  steady('sinus', [0.38, 0.62]),
  steady('sinus', [0.44, 0.62]),
  irregular(FAST_RR_S),
  irregular(FAST_RR_S),
  steady('sinus', SLOW_RR_S),
  irregular(SLOW_RR_S),
];
const PACED = [steady('bare', [0.46, 0.62]), steady('bare', [0.6, 1.2])];
/* Just above 100 a minute, wide beats are conducted more often than not. */
const TACHYCARDIA = [steady('ventricular', [0.22, 0.58]), steady('ventricular', [0.3, 0.46])];
/* Between 50 and 100 a minute, wide beats without P waves are far more often paced than ventricular. */
const DYING = [steady('ventricular', [1.3, 3.5])];

const PLOTS: readonly Plot[] = [
  { kind: 'narrow', isVentricular: false, beats: 'narrow', widening: [1, 1.1], scripts: CONDUCTED },
  {
    kind: 'narrow',
    isVentricular: false,
    beats: 'narrow',
    widening: [1, 1.2],
    scripts: [steady('bare', [0.3, 2])],
  },
  { kind: 'atrial flutter', isVentricular: false, beats: 'narrow', widening: [1, 1.3], scripts: [flutter] },
  { kind: 'widened', isVentricular: false, beats: 'narrow', widening: [1.2, 1.7], scripts: CONDUCTED },
  { kind: 'block', isVentricular: false, beats: 'wide', widening: [1, 1.15], scripts: CONDUCTED },
  { kind: 'paced', isVentricular: false, beats: 'paced', widening: [1, 1.1], scripts: PACED },
  {
    kind: 'paced',
    isVentricular: false,
    beats: 'pvc',
    widening: [1, 1.1],
    scripts: [steady('paced', [0.46, 1.2])],
  },
  { kind: 'pvcs', isVentricular: true, beats: 'pvc', widening: [1.1, 1.7], scripts: TACHYCARDIA },
  { kind: 'pvcs', isVentricular: true, beats: 'pvc', widening: [1.1, 1.7], scripts: TACHYCARDIA },
  {
    kind: 'pvcs',
    isVentricular: true,
    beats: 'pvc',
    widening: [1.6, 2.2],
    scripts: [steady('ventricular', [0.36, 0.6])],
  },
  { kind: 'stretched', isVentricular: true, beats: 'narrow', widening: [2.2, 3.2], scripts: TACHYCARDIA },
  // No conducted rhythm is this fast, however narrow it looks.
  {
    kind: 'flutter',
    isVentricular: true,
    beats: 'narrow',
    widening: [1.3, 2.2],
    scripts: [steady('ventricular', [0.18, 0.235])],
  },
  { kind: 'agonal', isVentricular: true, beats: 'pvc', widening: [1.4, 2.4], scripts: DYING },
];

/** Blocks and pacemakers are rare and are what a wrong verdict would be about, so they are played more often. */
const TIMES: Record<Plot['beats'], number> = { narrow: 1, pvc: 2, wide: 8, paced: 8 };

/** `rounds` may be a fraction. `hasBlock` stands in for labels that name the beats of a bundle branch block. */
export function* scriptedLessons(
  patient: Patient,
  { rounds, hasBlock = false }: { rounds: number; hasBlock?: boolean },
  noises: readonly Noise[],
  random: Random,
): Generator<WideLesson> {
  for (const { kind, isVentricular, beats, widening, scripts } of PLOTS) {
    for (let left = Math.floor(rounds * TIMES[beats] + random.next()); left > 0; left--) {
      const own = drawParts(patient, beats, hasBlock, random);
      if (own.length < MIN_PARTS) continue;
      const [factor, gains] = [random.between(...widening), patient.signalsMv.map(() => 1)];
      // A tachycardia from one focus repeats its complex exactly.
      const drawn = random.next() < (beats === 'pvc' ? 0.8 : 0.2) ? [own[random.below(own.length)]] : own;
      const parts = drawn.map((each) => widened(each, factor, gains, patient.rateHz));
      const repertoire = { conducted: parts, racing: parts, aberrant: parts, ventricular: parts };
      const played = play(
        patient,
        repertoire,
        scripts[random.below(scripts.length)](random),
        LESSON_S,
        random,
      );
      const signal = disguised(played, noises, NOISE_DB, random);
      yield { patient: patient.name, kind: `played: ${kind}`, signal, isVentricular: () => isVentricular };
    }
  }
}

function drawParts(patient: Patient, beats: Plot['beats'], hasBlock: boolean, random: Random): BeatParts[] {
  const fromS = random.between(0, Math.max(0, durationOf(patient) - LESSON_S) / 2);
  if (beats === 'pvc') return partsOf(patient, 'V', fromS, PARTS);
  if (beats === 'paced')
    return partsOf(patient, 'Q', fromS, PARTS).filter(({ beat }) => beat.label === 'paced');
  const isWide = ({ beat }: BeatParts): boolean => hasBlock || beat.label !== 'normal';
  return partsOf(patient, 'N', fromS, PARTS).filter((parts) => isWide(parts) === (beats === 'wide'));
}
