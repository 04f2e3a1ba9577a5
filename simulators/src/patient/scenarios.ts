import {
  type BackgroundMaker,
  fibrillatingAtria,
  fibrillatingVentricles,
  flutteringAtria,
  movement,
} from './backgrounds';
import {
  apb,
  atrialFibrillation,
  atrialFlutter,
  every,
  junctionalRhythm,
  pacemaker,
  pause,
  pvcOfEitherFocus,
  pvcs,
  type RhythmPlan,
  sinus,
  standstill,
  supraventricularTachycardia,
  twoToOneBlock,
  ventricularRhythm,
  ventricularTachycardia,
} from './rhythms';

export interface Scenario {
  readonly title: string;
  readonly rhythm: RhythmPlan;
  readonly background?: BackgroundMaker;
  readonly leadOff?: boolean;
  /** The patient arrives in this state. Other scenarios open with some sinus rhythm. */
  readonly chronic?: boolean;
}

const scenarios = {
  sinus: { title: 'Sinus rhythm', rhythm: sinus() },
  pvcs: { title: 'Frequent PVCs', rhythm: every(3, 4, pvcs(1)) },
  multiform: { title: 'Multiform PVCs', rhythm: every(3, 6, pvcOfEitherFocus) },
  bigeminy: { title: 'Bigeminy', rhythm: every(1, 1, pvcs(1)) },
  trigeminy: { title: 'Trigeminy', rhythm: every(2, 2, pvcs(1)) },
  couplets: { title: 'Couplets', rhythm: every(14, 20, pvcs(2)) },
  'pvc-runs': { title: 'Runs of PVCs', rhythm: every(22, 30, pvcs(3)) },
  apbs: { title: 'Atrial premature beats', rhythm: every(7, 14, apb) },
  afib: {
    title: 'Atrial fibrillation',
    rhythm: atrialFibrillation,
    background: fibrillatingAtria,
    chronic: true,
  },
  flutter: { title: 'Atrial flutter', rhythm: atrialFlutter, background: flutteringAtria, chronic: true },
  junctional: { title: 'Junctional rhythm', rhythm: junctionalRhythm },
  'av-block': { title: '2:1 AV block', rhythm: twoToOneBlock },
  'ventricular-rhythm': { title: 'Slow ventricular rhythm', rhythm: ventricularRhythm },
  svt: { title: 'Supraventricular tachycardia', rhythm: supraventricularTachycardia },
  vtach: { title: 'Ventricular tachycardia', rhythm: ventricularTachycardia },
  vfib: { title: 'Ventricular fibrillation', rhythm: standstill, background: fibrillatingVentricles },
  bradycardia: { title: 'Bradycardia', rhythm: sinus(45), chronic: true },
  tachycardia: { title: 'Tachycardia', rhythm: sinus(130), chronic: true },
  pause: { title: 'Pauses', rhythm: every(20, 28, pause) },
  asystole: { title: 'Asystole', rhythm: standstill },
  paced: { title: 'Paced rhythm', rhythm: pacemaker, chronic: true },
  noise: { title: 'Noise', rhythm: sinus(), background: movement },
  'lead-off': { title: 'Lead off', rhythm: sinus(), leadOff: true },
} satisfies Record<string, Scenario>;

export type ScenarioId = keyof typeof scenarios;
export const SCENARIOS: Readonly<Record<ScenarioId, Scenario>> = scenarios;
export const SCENARIO_IDS = Object.keys(scenarios) as ScenarioId[];
