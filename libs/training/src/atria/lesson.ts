import type { Lesson } from '../beats/lesson';

/** `unlabelled` is taken for anything but flutter, which is rare. */
export type AtrialRhythm = 'sinus' | 'flutter' | 'afib' | 'other' | 'unlabelled';

/** An undefined answer teaches nothing. */
export interface AtrialLesson {
  readonly patient: string;
  /** What it shows, for weighting and for the report of the folds. */
  readonly kind: string;
  readonly signal: Lesson;
  readonly rhythmAt: (t: number) => AtrialRhythm | undefined;
  /** Whether a beat that was due at `t` failed to follow its P wave. */
  readonly isBlockedAt: (t: number) => boolean | undefined;
}
