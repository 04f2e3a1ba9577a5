/*
 * What the analysis finds. `t`, `onset` and `endedAt` are stream time in seconds, or in live events
 * epoch milliseconds. Durations (`rr`, `duration`) are always seconds, unless the name gives a unit.
 */

export const BEAT_CLASSES = ['N', 'S', 'V', 'F', 'Q'] as const;
export type BeatClass = (typeof BEAT_CLASSES)[number];

export const BEAT_LABELS = ['normal', 'lbbb', 'rbbb', 'apb', 'pvc', 'fusion', 'paced', 'unknown'] as const;
export type BeatLabel = (typeof BEAT_LABELS)[number];

export const CLASS_OF_LABEL: Record<BeatLabel, BeatClass> = {
  normal: 'N',
  lbbb: 'N',
  rbbb: 'N',
  apb: 'S',
  pvc: 'V',
  fusion: 'F',
  paced: 'Q',
  unknown: 'Q',
};

export const RHYTHMS = [
  'sinus',
  'afib',
  'svt',
  'bigeminy',
  'trigeminy',
  'vtach',
  'vfib',
  'asystole',
  'paced',
  'noise',
  'ventricular',
  'unknown',
  'flutter',
  'junctional',
  'av-block',
] as const;
export type Rhythm = (typeof RHYTHMS)[number];

export const ALARM_PRIORITIES = ['high', 'medium', 'low', 'technical'] as const;
export type AlarmPriority = (typeof ALARM_PRIORITIES)[number];

export const ALARM_KINDS = [
  'asystole',
  'vfib',
  'vtach',
  'extreme-bradycardia',
  'extreme-tachycardia',
  'afib',
  'pvc-run',
  'pvc-rate',
  'svt',
  'pause',
  'flutter',
  'av-block',
  'ventricular-rhythm',
  'bradycardia',
  'tachycardia',
  'bigeminy',
  'trigeminy',
  'couplet',
  'r-on-t',
  'multiform-pvc',
  'lead-off',
  'noise',
  'no-signal',
  'analysis-error',
  'storage',
  'overload',
  'bad-rate',
  'output-down',
  'second-device',
  'device-changed',
  'battery-low',
] as const;
export type AlarmKind = (typeof ALARM_KINDS)[number];

export const LETHAL_KINDS: readonly AlarmKind[] = ['asystole', 'vfib', 'vtach'];

export const METHOD_IDS = ['zhao-2005', 'amien-2014', 'toulni-2021', 'deepak-2021', 'sehirli-2021'] as const;
export type MethodId = (typeof METHOD_IDS)[number];

export interface BeatEvent {
  type: 'beat';
  t: number;
  class: BeatClass;
  label: BeatLabel;
  /** Seconds since the beat before; null for the first beat and across a gap. */
  rr: number | null;
  confidence: number;
  /** Intervals are left out where they cannot be measured. */
  prMs?: number;
  qrsMs?: number;
  qtMs?: number;
  qtcMs?: number;
  /** Set on the second opinion of a published method. */
  method?: MethodId;
}

/** The rhythm holds from `t`, its estimated onset, until the next rhythm event. */
export interface RhythmEvent {
  type: 'rhythm';
  t: number;
  rhythm: Rhythm;
}

/** An alarm condition began or ended. At most one of each kind is open at a time. */
export interface AlarmEvent {
  type: 'alarm';
  kind: AlarmKind;
  priority: AlarmPriority;
  state: 'raised' | 'cleared';
  /** The moment it was decided. */
  t: number;
  /** When the condition began; the same in the `raised` and the `cleared` event. */
  onset: number;
  /** Why, in words and numbers: "14 PVCs in the last minute (limit 10)". */
  reason: string;
  /** The numbers in `reason`, by name. */
  evidence: Record<string, number>;
  /** On `raised`: the same kind ended less than `repeatS` ago, and this is not clearly worse. */
  repeat?: boolean;
  /** On `cleared`: when the condition was last there. An alarm outlasts that by its clearing time. */
  endedAt?: number;
  /** On `cleared`: its kind was switched off, so the condition may well go on. */
  switchedOff?: boolean;
}

/** A published method's verdict on a whole stretch of signal. */
export interface WindowEvent {
  type: 'window';
  t: number;
  duration: number;
  label: string;
  method: MethodId;
}

/** Once a second of signal. A value is null while it is unknown. */
export interface VitalsEvent {
  type: 'vitals';
  t: number;
  heartRate: number | null;
  rhythm: Rhythm | null;
  pvcPerMinute: number | null;
  /** Signal quality from 0 (unreadable) to 1, for each lead by name. */
  quality: Record<string, number>;
  /** Percent of beats, and of readable time, over the last hour. */
  pvcBurden: number | null;
  afBurden: number | null;
  /** Over the normal beats of the last five minutes. */
  sdnnMs: number | null;
  rmssdMs: number | null;
  qtcMs: number | null;
}

export type AnalysisEvent = BeatEvent | RhythmEvent | AlarmEvent | WindowEvent | VitalsEvent;

/** One of the beat shapes that the analysis has learned from a patient. */
export interface BeatShape {
  id: number;
  beats: number;
  dominant: boolean;
  /** The label given most often to its beats. */
  label: BeatLabel;
  rateHz: number;
  leads: { name: string; samplesMv: number[] }[];
}
