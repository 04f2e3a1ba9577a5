import type { BeatEvent } from '@wardbeat/protocol';
import type { Atria } from './atria/atria';
import type { Address } from './kernels/kernels';
import { ANALYSIS_RATE_HZ, HISTORY_MASK, HISTORY_SAMPLES, TICK_SAMPLES } from './kernels/layout';
import type { PatientMemory } from './snapshot/patient-memory';
import type { Ventricles } from './ventricles/ventricles';

export { ANALYSIS_RATE_HZ, HISTORY_MASK, HISTORY_SAMPLES, TICK_SAMPLES };

export const TICK_S = TICK_SAMPLES / ANALYSIS_RATE_HZ;

/**
 * - `missing`: a gap, or samples that the device left out
 * - `off`: the device reports a loose electrode, or the input is railed, or dead flat and not at rest
 * - `noisy`: too much noise to trust beats from it
 * - `usable`: a live signal, with or without beats; asystole and fibrillation are usable
 */
export type LeadState = 'usable' | 'noisy' | 'off' | 'missing';

/** The signal without baseline wander and mains hum, aligned with stream time. It lasts as long as its stream. */
export interface Ring {
  readonly filteredMv: Float32Array;
  /** Where the kernels find it. */
  readonly ringAt: Address;
}

export interface Lead extends Ring {
  readonly name: string;
  readonly state: LeadState;
  /** How long the input has been dead flat. It takes 2 s of that for the lead to be `off`. */
  readonly flatS: number;
  /** It is flat because the heart stands still, and so it stays `usable`. */
  readonly isAtRest: boolean;
  /** From 0 (unreadable) to 1, over the last second. */
  readonly quality: number;
}

export interface WaveSpan {
  readonly onsetS: number;
  readonly endS: number;
}

export interface Waves {
  readonly p: WaveSpan | null;
  readonly qrs: WaveSpan;
  readonly t: WaveSpan | null;
}

/** A final beat: its public event, and what the rhythm and alarm stages need to know besides. */
export interface Beat {
  readonly event: BeatEvent;
  /** Which of the patient's learned shapes it has, or -1. */
  readonly shapeId: number;
  /** That shape has long been a normal one. */
  readonly isOfFamiliarShape: boolean;
  /** Peak-to-peak size of the QRS complex on the leading lead. */
  readonly amplitudeMv: number;
  /** Signal quality around the beat, from 0 to 1. */
  readonly quality: number;
  /** The chance that it is noise and no beat of the patient's: 0 on a calm signal. */
  readonly doubt: number;
  /** The chance that one of the complexes that were dropped as noise since the beat before was a beat. */
  readonly gapDoubt: number;
  /** How well the stretch before the QRS repeats that of recent beats, from -1 to 1: high with P waves. */
  readonly pWaveMatch: number;
  /** Left out while the signal is too noisy to measure. */
  waves?: Waves;
}

/** One step of the analysis. The object is reused: read it at once, and keep only the beats. */
export interface BeatTick {
  /**
   * Samples of stream time analysed so far; the newest one is `endSample - 1`. It grows by `TICK_SAMPLES`,
   * except in a long gap: once the rings hold nothing but the gap, it jumps to its last second.
   */
  readonly endSample: number;
  readonly endS: number;
  /** Every lead of the stream. */
  readonly leads: readonly Lead[];
  /** They are others than in the step before. */
  readonly leadsChanged: boolean;
  /** The one or two leads that beats are taken from, the best first. While no lead is live, the last that were. */
  readonly chosenLeads: readonly Lead[];
  /** The beats that became final in this step. */
  readonly beats: readonly Beat[];
  /** Stream time of the latest QRS complex, even if it still waits for its class. */
  readonly lastQrsS: number | null;
  /** Every QRS complex before this time has been looked for. It trails `endS` by about 0.4 s. */
  readonly searchedS: number;
  readonly ventricles: Ventricles;
  readonly atria: Atria;
  readonly memory: PatientMemory;
  /** This is the flush at the end of the stream. */
  readonly last: boolean;
}
