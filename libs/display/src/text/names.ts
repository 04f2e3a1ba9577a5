import type { AlarmPriority, BeatEvent, BeatLabel, MethodId, Rhythm } from '@wardbeat/protocol';

export const RHYTHM_NAMES: Record<Rhythm, string> = {
  sinus: 'Sinus',
  afib: 'Atrial fib',
  svt: 'SVT',
  bigeminy: 'Bigeminy',
  trigeminy: 'Trigeminy',
  vtach: 'V-tach',
  vfib: 'V-fib',
  asystole: 'Asystole',
  paced: 'Paced',
  noise: 'Unreadable',
  ventricular: 'Ventricular',
  unknown: 'Unknown',
  flutter: 'Atrial flutter',
  junctional: 'Junctional',
  'av-block': 'AV block',
};

export const BEAT_NAMES: Record<BeatLabel, string> = {
  normal: 'Normal',
  lbbb: 'Left bundle branch block',
  rbbb: 'Right bundle branch block',
  apb: 'Atrial premature',
  pvc: 'Ventricular',
  fusion: 'Fusion',
  paced: 'Paced',
  unknown: 'Unclassified',
};

export const PRIORITY_NAMES: Record<AlarmPriority, string> = {
  high: 'High',
  medium: 'Medium',
  low: 'Low',
  technical: 'Technical',
};

/** "zhao-2005" is "Zhao 2005". */
export function methodName(id: MethodId): string {
  return id[0].toUpperCase() + id.slice(1).replace('-', ' ');
}

/** The letter above a beat. Monitors write P for paced and a question mark for the rest of AAMI's Q. */
export function beatLetter(beat: Pick<BeatEvent, 'class' | 'label'>): string {
  if (beat.class !== 'Q') return beat.class;
  return beat.label === 'paced' ? 'P' : '?';
}

export const DISCLAIMER = 'Not a certified medical device';
