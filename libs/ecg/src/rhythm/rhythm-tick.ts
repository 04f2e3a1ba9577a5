import type { RhythmEvent, VitalsEvent } from '@wardbeat/protocol';
import type { BeatTick, LeadState } from '../ticks';
import type { Fibrillation, WideRhythm } from '../ventricles/ventricles';
import type { RhythmBeat } from './beat-history';

/** The oldest first. */
export interface Pvcs {
  readonly timesS: readonly number[];
  readonly shapeIds: readonly number[];
}

/** Consecutive ectopic beats of one origin. */
export interface EctopicRun {
  readonly class: 'V' | 'S';
  readonly onsetS: number;
  readonly beats: number;
  readonly lastBeat: RhythmBeat;
  readonly ended: boolean;
}

/** PVCs that recur after a fixed number of other beats. */
export interface PvcPattern {
  readonly rhythm: 'bigeminy' | 'trigeminy';
  readonly onsetS: number;
  readonly cycles: number;
  readonly lastPvcS: number;
}

export interface Spell {
  readonly onsetS: number;
  readonly durationS: number;
}

export interface AfStatus {
  /** Null until enough beats have been seen. */
  readonly present: boolean | null;
  /** When the present state began: earlier than it was decided. */
  readonly sinceS: number;
  /** The latest beats point the other way, but not yet enough to change the state. */
  readonly inDoubt: boolean;
  /** Of the latest beats alone. */
  readonly probability: number;
}

export interface SignalStatus {
  /** The state of the best lead. Activity in which no beats can be made out counts as noise. */
  readonly state: LeadState;
  readonly sinceS: number;
  /** How long the rhythm has been out of sight for whatever cause, glimpses aside. */
  readonly unreadable: Spell | null;
}

/** What is known of the rhythm after one step. The object is reused: read it at once. */
export interface RhythmTick {
  readonly step: BeatTick;
  readonly events: readonly (RhythmEvent | VitalsEvent)[];
  readonly signal: SignalStatus;
  /** The beats of this step that can be trusted. */
  readonly beats: readonly RhythmBeat[];
  /** The runs of two or more beats that grew or ended in this step. */
  readonly runs: readonly EctopicRun[];
  readonly pvcPattern: PvcPattern | null;
  readonly pvcsInLastMinute: Pvcs;
  readonly heartRateBpm: number | null;
  /** A live signal without beats on any lead. Its full length is given in the step that ends it. */
  readonly silence: Spell | null;
  /** Ventricular fibrillation or flutter, until an organised rhythm ends it. */
  readonly fibrillation: Fibrillation | null;
  readonly wideRhythm: WideRhythm | null;
  readonly af: AfStatus;
}
