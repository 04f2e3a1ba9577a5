import { NONE, plus } from '../lists';
import type { RhythmBeat } from './beat-history';
import type { EctopicRun } from './rhythm-tick';

/** Ectopic beats further apart are escape beats, not a run. */
const MAX_RUN_INTERVAL_S = 1.5;
/** By now a next beat of the run would have been classified. */
const MAX_WAIT_S = MAX_RUN_INTERVAL_S + 2.5;

/** Groups consecutive ventricular, or supraventricular, ectopic beats. */
export class EctopicRuns {
  /** The runs of two or more beats that grew or ended since `startStep`. */
  changed: readonly EctopicRun[] = NONE;
  current: EctopicRun | null = null;

  startStep(nowS: number): void {
    this.changed = NONE;
    if (this.current && nowS - this.current.lastBeat.t > MAX_WAIT_S) this.end();
  }

  add(beat: RhythmBeat): void {
    const run = this.current;
    if (run && continues(run, beat)) {
      this.current = {
        class: run.class,
        onsetS: run.onsetS,
        beats: run.beats + 1,
        lastBeat: beat,
        ended: false,
      };
      this.changed = plus(this.changed, this.current);
      return;
    }
    this.end();
    const { class: origin } = beat;
    if (origin === 'V' || origin === 'S') {
      this.current = { class: origin, onsetS: beat.t, beats: 1, lastBeat: beat, ended: false };
    }
  }

  end(): void {
    if (!this.current) return;
    const { class: origin, onsetS, beats, lastBeat } = this.current;
    if (beats > 1) this.changed = plus(this.changed, { class: origin, onsetS, beats, lastBeat, ended: true });
    this.current = null;
  }
}

function continues(run: EctopicRun, beat: RhythmBeat): boolean {
  return beat.class === run.class && beat.rr !== null && beat.rr <= MAX_RUN_INTERVAL_S;
}
