import type { RhythmTick } from '@wardbeat/ecg';
import type { AlarmKind } from '@wardbeat/protocol';
import type { AlarmLimits } from './limits';

/** A request for an alarm. */
export interface Finding {
  readonly onsetS: number;
  readonly reason: string;
  readonly evidence: Record<string, number>;
}

/** What a step can bring, as bits. */
export enum News {
  Beat = 1,
  VentricularBeat = 2,
  Run = 4,
  Silence = 8,
  Fibrillation = 16,
  Unreadable = 32,
}

/** The rule for one kind of alarm. It knows nothing of priority, sound or acknowledgement. */
export interface Condition {
  readonly kind: AlarmKind;
  /** It cannot begin in a step without this, so most steps need few conditions checked, or none. */
  readonly beginsWith: News;
  /** An open alarm clears after this much readable signal without the condition. */
  readonly clearAfterS: number;
  detect(tick: RhythmTick, limits: AlarmLimits): Finding | null;
  /** A looser test that keeps an open alarm going. Without one, `detect` does that too. */
  persists?(tick: RhythmTick, limits: AlarmLimits): boolean;
}

/** A rate must come back inside its limit by this much for an alarm to end. */
export const RATE_MARGIN_BPM = 5;

export function tenths(value: number): number {
  return Math.round(value * 10) / 10;
}
