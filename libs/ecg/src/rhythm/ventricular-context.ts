import type { BeatClass } from '@wardbeat/protocol';
import type { Beat } from '../ticks';
import type { RhythmBeat } from './beat-history';
import type { EctopicRun } from './rhythm-tick';

/** A conducted beat after a ventricular run follows a longer pause than this. */
const QUICK_S = 0.7;
const SUSTAINED_BEATS = 20;

/** Reads a beat's class in the light of the ventricular run before it, which the classifier does not see. */
export class VentricularContext {
  private sustainedShapeId = NaN;

  classOf({ event, shapeId }: Beat, run: EctopicRun | null): BeatClass {
    if (event.rr === null || event.rr >= QUICK_S) return event.class;
    // Over minutes the classifier comes to take a tachycardia for the patient's own beat.
    if (shapeId === this.sustainedShapeId) return 'V';
    if (run?.class !== 'V' || run.beats < 2) return event.class;
    const last = run.lastBeat;
    if (last.ownClass !== 'V' || isConductedShape(shapeId, last)) return event.class;
    if (run.beats >= SUSTAINED_BEATS && shapeId >= 0 && shapeId === last.shapeId)
      this.sustainedShapeId = shapeId;
    // One misjudged beat must not cut a run in two.
    return 'V';
  }
}

function isConductedShape(shapeId: number, last: RhythmBeat): boolean {
  for (let beat: RhythmBeat | null = last; beat; beat = beat.previous) {
    if (beat.class !== 'V' && beat.shapeId === shapeId) return true;
  }
  return false;
}
