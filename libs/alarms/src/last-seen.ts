import type { RhythmTick } from '@wardbeat/ecg';
import type { AlarmKind } from '@wardbeat/protocol';

/** Up to when a step in which a condition holds shows it. Beats come late, so that is seldom the step's end. */
export function lastSeenS(kind: AlarmKind, { runs, silence, pvcPattern, beats, step }: RhythmTick): number {
  switch (kind) {
    case 'asystole':
    case 'pause':
      return silence ? silence.onsetS + silence.durationS : step.endS;
    case 'vtach':
    case 'pvc-run':
    case 'couplet':
      return runs.findLast((run) => run.class === 'V')?.lastBeat.t ?? step.endS;
    case 'bigeminy':
    case 'trigeminy':
      return pvcPattern?.lastPvcS ?? step.endS;
    case 'r-on-t':
    case 'multiform-pvc':
      return beats.findLast((beat) => beat.class === 'V')?.t ?? step.endS;
    default:
      return step.endS;
  }
}

/** The end of atrial fibrillation takes many beats to decide, and is then dated back. */
export function datedBackS(kind: AlarmKind, { af }: RhythmTick, seenS: number): number {
  return kind === 'afib' && af.present === false ? Math.min(seenS, af.sinceS) : seenS;
}
