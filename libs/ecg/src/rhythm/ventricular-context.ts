import type { BeatClass } from '@wardbeat/protocol';
import type { Beat } from '../ticks';
import type { RhythmBeat } from './beat-history';
import type { EctopicRun } from './rhythm-tick';

/** A conducted beat after a ventricular run follows a longer pause than this. */
const QUICK_S = 0.7;
/** What may well be noise does not carry a run on. */
const MAX_DOUBT = 0.2;

/** Reads a beat's class in the light of the ventricular run before it, which the classifier does not see. */
export function classInContext({ event, shapeId, doubt }: Beat, run: EctopicRun | null): BeatClass {
  if (event.rr === null || event.rr >= QUICK_S || run?.class !== 'V' || run.beats < 2) return event.class;
  if (doubt > MAX_DOUBT) return event.class;
  const last = run.lastBeat;
  // One misjudged beat must not cut a run in two.
  return last.ownClass !== 'V' || isConductedShape(shapeId, last) ? event.class : 'V';
}

function isConductedShape(shapeId: number, last: RhythmBeat): boolean {
  for (let beat: RhythmBeat | null = last; beat; beat = beat.previous) {
    if (beat.class !== 'V' && beat.shapeId === shapeId) return true;
  }
  return false;
}
