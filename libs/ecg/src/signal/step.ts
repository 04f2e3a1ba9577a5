import type { MonoTypeOperatorFunction } from 'rxjs';
import { advanceWith } from '../advance-with';
import { type Atria, UNSEEN } from '../atria/atria';
import type { Complex } from '../detection/complex';
import { Arena } from '../kernels/arena';
import { NONE } from '../lists';
import type { Shape } from '../shapes/shape';
import type { PatientMemory } from '../snapshot/patient-memory';
import type { Beat, BeatTick } from '../ticks';
import { UNJUDGED, type Ventricles } from '../ventricles/ventricles';
import type { Channel } from './channel';

/** The tick as the stages of this library see it: each one fills in its part and passes it on. */
export class Step implements BeatTick {
  /** The stream's memory for the kernels. */
  readonly arena = new Arena();
  endSample = 0;
  endS = 0;
  last = false;
  leads: readonly Channel[] = [];
  leadsChanged = false;
  /** The device reports a loose electrode. */
  leadOff = false;
  /** Forget the patient's shapes and learn them again. */
  relearn = false;
  chosenLeads: readonly Channel[] = [];
  /** The QRS complexes found in this step. They become beats once the next one is known. */
  complexes: readonly Complex[] = NONE;
  /** The shapes that the detector knows. */
  shapes: readonly Shape[] = NONE;
  lastQrsS: number | null = null;
  lastShape: Shape | null = null;
  searchedS = 0;
  ventricles: Ventricles = UNJUDGED;
  /** Noise lies between the patient's beats. */
  isRestless = false;
  beats: readonly Beat[] = NONE;
  atria: Atria = UNSEEN;

  constructor(readonly memory: PatientMemory) {}
}

export interface Stage {
  advance(step: Step): void;
}

/** Runs a stage on every step. Each subscription gets a stage of its own, made from its first step. */
export function runStage(create: (first: Step) => Stage): MonoTypeOperatorFunction<Step> {
  return advanceWith(create);
}
