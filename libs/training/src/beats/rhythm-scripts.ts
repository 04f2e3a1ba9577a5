import type { Random } from '@wardbeat/learn';
import { logBetween } from './distortions';

/**
 * - `sinus`, `atrial`: a P wave of that origin and a conducted complex
 * - `racing`: an atrial beat in a tachycardia
 * - `bare`: a conducted complex with no P wave, as in atrial fibrillation
 * - `aberrant`: a sinus P wave and a complex that a bundle branch block has changed
 * - `blocked`: a P wave alone; `spike`: a pacing spike that fails to capture; `silent`: nothing at all
 */
export type Cue =
  | 'sinus'
  | 'atrial'
  | 'racing'
  | 'bare'
  | 'aberrant'
  | 'ventricular'
  | 'paced'
  | 'blocked'
  | 'spike'
  | 'silent';

/** A few beats: each cue with the time since the one before. */
export type Phrase = [cue: Cue, afterS: number][];

export interface Script {
  /** The rate of the waves that the atria make in place of P waves, if they do. */
  readonly atrialWaves?: { rateHz: number; isRegular: boolean };
  /** For a rhythm that must go on until the running means have got used to it. */
  readonly isLasting?: boolean;
  next(): Phrase;
}

function times(count: number, phrase: (index: number) => Phrase): Phrase {
  return Array.from({ length: count }, (_, index) => phrase(index)).flat();
}

/** Gives sinus intervals that swing with the breath and drift. */
function sinusNode(random: Random, meanS: number): () => number {
  const swing = logBetween(random, 0.01, 0.14) * Math.min(1, meanS);
  const breathS = random.between(3, 7);
  let t = 0;
  let drift = 0;
  return () => {
    drift = 0.95 * drift + 0.012 * random.normal();
    const intervalS = meanS * (1 + drift + swing * Math.sin((2 * Math.PI * t) / breathS));
    t += intervalS;
    return intervalS;
  };
}

export function near(random: Random, value: number, spread: number): number {
  return value * (1 + spread * random.normal());
}

/** Early atrial beats, alone or in runs. They can far outnumber the beats of a slow sinus node. */
function atrialEctopy(random: Random): Script {
  const sinusS = logBetween(random, 0.65, 2.3);
  const sinus = sinusNode(random, sinusS);
  const couplingS = Math.min(random.between(0.55, 0.9), sinusS * random.between(0.5, 0.8));
  const longestRun = Math.round(logBetween(random, 1, 14));
  const longestRest = sinusS > 1.2 ? 1 + random.below(2) : Math.round(logBetween(random, 1, 12));
  return {
    next: () => [
      ['sinus', sinus() * random.between(1, 1.3)],
      ...times(random.below(longestRest), () => [['sinus', sinus()]]),
      ...times(1 + random.below(longestRun), () => [['atrial', near(random, couplingS, 0.04)]]),
    ],
  };
}

function atrialTachycardia(random: Random): Script {
  const sinusS = logBetween(random, 0.65, 1.2);
  const sinus = sinusNode(random, sinusS);
  const cycleS = Math.min(0.7 * sinusS, random.between(0.3, 0.55));
  return {
    isLasting: true,
    next: () => [
      ['sinus', 1.2 * sinus()],
      ...times(15 + random.below(30), () => [['sinus', sinus()]]),
      ...times(Math.round(logBetween(random, 8, 1500)), () => [['racing', near(random, cycleS, 0.01)]]),
    ],
  };
}

/** From bigeminy to salvos in which the ventricular beats are the majority. */
function ventricularEctopy(random: Random): Script {
  const sinusS = logBetween(random, 0.55, 1.3);
  const sinus = sinusNode(random, sinusS);
  const couplingS = Math.max(0.33, sinusS * random.between(0.5, 0.9));
  const [longestRun, longestRest] = [1 + random.below(4), 1 + random.below(4)];
  return {
    next: () => [
      ...times(1 + random.below(longestRun), () => [['ventricular', near(random, couplingS, 0.04)]]),
      ['sinus', 2 * sinus() - couplingS],
      ...times(random.below(longestRest), () => [['sinus', sinus()]]),
    ],
  };
}

function ventricularTachycardia(random: Random): Script {
  const sinus = sinusNode(random, logBetween(random, 0.55, 1.1));
  return {
    isLasting: true,
    next: () => {
      const cycleS = logBetween(random, 0.23, 0.58);
      return [
        ...times(12 + random.below(25), () => [['sinus', sinus()]]),
        ['ventricular', random.between(0.38, 0.55)],
        ...times(Math.round(logBetween(random, 3, 500)), () => [['ventricular', near(random, cycleS, 0.03)]]),
        ['silent', 0.3],
      ];
    },
  };
}

/** Stretches of wide beats at about the sinus rate: conducted with a block, or from a ventricular focus. */
function changingConduction(random: Random): Script {
  const sinus = sinusNode(random, logBetween(random, 0.55, 1.2));
  const isEctopic = random.next() < 0.25;
  return {
    next: () => [
      ...times(5 + random.below(30), () => [['sinus', sinus()]]),
      ...times(3 + random.below(60), () => [
        isEctopic ? ['ventricular', 0.92 * sinus()] : ['aberrant', sinus()],
      ]),
    ],
  };
}

/** Dropped beats, 2:1 block, and ventricular standstill with P waves or without. */
function heartBlock(random: Random): Script {
  const sinus = sinusNode(random, logBetween(random, 0.5, 1.1));
  const phrases: (() => Phrase)[] = [
    () => [['blocked', sinus()]],
    () => [['silent', sinus() * random.between(0.5, 2)]],
    () =>
      times(2 + random.below(25), () => [
        ['sinus', sinus()],
        ['blocked', sinus()],
      ]),
    () => times(3 + random.below(25), () => [['blocked', sinus()]]),
    () => [['silent', random.between(3, 25)]],
  ];
  return {
    next: () => [
      ...times(6 + random.below(25), () => [['sinus', sinus()]]),
      ...phrases[random.below(phrases.length)](),
    ],
  };
}

/** A heart that stops for good, or had stopped before the monitor was connected. */
function arrest(random: Random): Script {
  const sinus = sinusNode(random, logBetween(random, 0.5, 1.5));
  const afterwards: Cue = random.next() < 0.3 ? 'blocked' : 'silent';
  let beatsLeft = random.next() < 0.4 ? 0 : random.below(40);
  return { next: () => [[beatsLeft-- > 0 ? 'sinus' : afterwards, sinus()]] };
}

function fibrillation(random: Random): Script {
  const meanS = logBetween(random, 0.42, 1.2);
  const spread = random.between(0.12, 0.3);
  const pvcShare = random.between(-0.1, 0.15);
  const interval = (): number => Math.max(0.3, meanS * Math.exp(spread * random.normal()));
  return {
    atrialWaves: { rateHz: random.between(5, 8), isRegular: false },
    next: () =>
      random.next() < pvcShare
        ? [
            ['ventricular', random.between(0.4, 0.6)],
            ['bare', 1.2 * interval()],
          ]
        : [['bare', interval()]],
  };
}

export function flutter(random: Random): Script {
  const cycleS = random.between(0.19, 0.26);
  const fickleness = random.between(0.2, 0.9);
  let block = 2;
  return {
    atrialWaves: { rateHz: 1 / cycleS, isRegular: true },
    next: () => {
      if (random.next() < fickleness) block = 2 + random.below(3);
      return [['bare', near(random, block * cycleS, 0.04)]];
    },
  };
}

/** A pacemaker that takes over whenever the patient's own beats are too slow, or all the time. */
function pacing(random: Random): Script {
  const pacedS = random.between(0.65, 1.1);
  const ownShare = random.between(-0.3, 0.3);
  return {
    next: () => {
      const draw = random.next();
      if (draw < ownShare)
        return times(1 + random.below(6), () => [['sinus', pacedS * random.between(0.8, 0.95)]]);
      return times(1 + random.below(8), () => [[draw > 0.85 ? 'spike' : 'paced', pacedS]]);
    },
  };
}

function plainSinus(random: Random): Script {
  const sinus = sinusNode(random, logBetween(random, 0.3, 2.2));
  return { next: () => [['sinus', sinus()]] };
}

/** Rhythms that a monitor must get right and that annotated records hold little of. */
export const SCRIPTS: readonly ((random: Random) => Script)[] = [
  atrialEctopy,
  atrialEctopy,
  atrialTachycardia,
  atrialTachycardia,
  ventricularEctopy,
  ventricularEctopy,
  ventricularTachycardia,
  changingConduction,
  heartBlock,
  heartBlock,
  arrest,
  fibrillation,
  fibrillation,
  flutter,
  pacing,
  pacing,
  plainSinus,
];
