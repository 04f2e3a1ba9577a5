import type { MonoTypeOperatorFunction } from 'rxjs';
import { advanceWith } from '../advance-with';
import type { RhythmTick } from '../rhythm/rhythm-tick';
import type { PatientSnapshot } from './snapshot';

export type SnapshotListener = (snapshot: PatientSnapshot) => void;

const ROUTINE_S = 60;
/** News that comes and goes, as in noise, must not flood the listener. */
const SOONEST_S = 2;

/**
 * Hands over what is known of the patient when it has changed in earnest, once a minute, and at the end.
 *
 *     blocks$.pipe(analyzeBeats(), trackRhythm(), takeSnapshots(save))
 */
export function takeSnapshots(
  listener: SnapshotListener,
  routineS = ROUTINE_S,
): MonoTypeOperatorFunction<RhythmTick> {
  return advanceWith(() => new SnapshotTaker(listener, routineS));
}

class SnapshotTaker {
  private takenS = NaN;

  constructor(
    private readonly listener: SnapshotListener,
    private readonly routineS: number,
  ) {}

  advance({ step: { memory, endS, last } }: RhythmTick): void {
    if (Number.isNaN(this.takenS)) this.takenS = endS;
    if (endS - this.takenS < (memory.hasNews ? SOONEST_S : this.routineS) && !last) return;
    this.takenS = endS;
    this.listener(memory.snapshot(endS));
  }
}
