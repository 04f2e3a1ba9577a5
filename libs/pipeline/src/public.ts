/*
 * All that `import ... from 'wardbeat'` offers. Whatever is added here must keep working in every later
 * release, so it stays small.
 */
import { type AlarmLimits, resolveAlarmLimits } from '@wardbeat/alarms';
import type { MainsHz, PatientSnapshot } from '@wardbeat/ecg';
import {
  type AnalysisEvent,
  InputError,
  METHOD_IDS,
  type MethodId,
  type SampleBlock,
} from '@wardbeat/protocol';
import type { Observable, OperatorFunction } from 'rxjs';
import { analyzeEcg as analyze } from './analyze-ecg';

export type { AlarmLimits } from '@wardbeat/alarms';
export type { PatientSnapshot } from '@wardbeat/ecg';
export {
  type AlarmEvent,
  type AlarmKind,
  type AlarmPriority,
  type AnalysisEvent,
  type BeatClass,
  type BeatEvent,
  type BeatLabel,
  InputError,
  type MethodId,
  type Rhythm,
  type RhythmEvent,
  type SampleBlock,
  type VitalsEvent,
  type WindowEvent,
} from '@wardbeat/protocol';

export interface EcgOptions {
  /** Changes to the default alarm limits. */
  limits?: Partial<AlarmLimits>;
  /** Published methods to run as a second opinion. */
  methods?: readonly MethodId[];
  /** Also emit the vitals, once a second. */
  vitals?: boolean;
  /** The default removes both 50 and 60 Hz. */
  mainsHz?: MainsHz;
  /** Each value makes the analysis forget the patient's beat shapes and learn them again. */
  relearn$?: Observable<unknown>;
  /** Is given what is known of the patient: when that changes in earnest, once a minute, and at the end. */
  onSnapshot?: (snapshot: PatientSnapshot) => void;
  /** Carries on from one of those, with its `t` restated in the time of this stream. */
  snapshot?: PatientSnapshot;
}

/** Turns one patient's samples into beats, rhythms and alarms. Each subscription is a new patient. */
export function analyzeEcg(options: EcgOptions = {}): OperatorFunction<SampleBlock, AnalysisEvent> {
  const { limits = {}, methods, vitals, mainsHz, relearn$, onSnapshot, snapshot } = options;
  const unknown = methods?.find((id) => !METHOD_IDS.includes(id));
  if (unknown) throw new InputError(`there is no method "${unknown}"; choose from ${METHOD_IDS.join(', ')}`);
  return analyze({
    limits: resolveAlarmLimits(limits),
    methods,
    vitals,
    mainsHz,
    relearn$,
    onSnapshot,
    snapshot,
  });
}
