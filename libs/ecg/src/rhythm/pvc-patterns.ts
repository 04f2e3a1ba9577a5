import type { Memo } from '../snapshot/memo';
import type { RhythmBeat } from './beat-history';
import type { PvcPattern } from './rhythm-tick';

const BEATS_BETWEEN = { bigeminy: 1, trigeminy: 2 } as const;

/** Follows single PVCs: how many came in the last minute, and whether they keep to a pattern. */
export class PvcPatterns {
  readonly lastMinute = { timesS: [] as number[], shapeIds: [] as number[] };
  pattern: PvcPattern | null = null;
  private lastPvcS: number | null = null;
  private beatsSincePvc = 0;

  add(beat: RhythmBeat): void {
    if (beat.rr === null) this.interrupt();
    if (beat.class === 'V') {
      this.lastMinute.timesS.push(beat.t);
      this.lastMinute.shapeIds.push(beat.shapeId);
      this.pattern = this.patternEndingAt(beat.t);
      this.lastPvcS = beat.t;
      this.beatsSincePvc = 0;
      return;
    }
    this.beatsSincePvc++;
    if (this.pattern && this.beatsSincePvc > BEATS_BETWEEN[this.pattern.rhythm]) this.pattern = null;
  }

  advance(nowS: number): void {
    const { timesS, shapeIds } = this.lastMinute;
    while (timesS.length > 0 && timesS[0] <= nowS - 60) {
      timesS.shift();
      shapeIds.shift();
    }
  }

  /** PVCs after `nowS` are about to be played again. */
  remember(memo: Memo, nowS: number): void {
    const { timesS, shapeIds } = this.lastMinute;
    const count = memo.number(timesS.length);
    for (let pvc = 0; pvc < count; pvc++) {
      const [t, shapeId] = [memo.time(timesS[pvc]), memo.number(shapeIds[pvc])];
      if (t > nowS) continue;
      timesS[pvc] = t;
      shapeIds[pvc] = shapeId;
    }
  }

  private interrupt(): void {
    this.pattern = null;
    this.lastPvcS = null;
  }

  /** A cycle is one PVC with the beats that lead up to it, so the second PVC completes the second cycle. */
  private patternEndingAt(pvcS: number): PvcPattern | null {
    const { pattern, lastPvcS, beatsSincePvc } = this;
    if (lastPvcS === null || beatsSincePvc === 0 || beatsSincePvc > BEATS_BETWEEN.trigeminy) return null;
    const rhythm = beatsSincePvc === BEATS_BETWEEN.bigeminy ? 'bigeminy' : 'trigeminy';
    return pattern?.rhythm === rhythm
      ? { rhythm, onsetS: pattern.onsetS, cycles: pattern.cycles + 1, lastPvcS: pvcS }
      : { rhythm, onsetS: lastPvcS, cycles: 2, lastPvcS: pvcS };
  }
}
