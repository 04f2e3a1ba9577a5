import type { MonoTypeOperatorFunction } from 'rxjs';
import type { AtrialJudges } from '../model/atrial-model';
import { runStage, type Step } from '../signal/step';
import { AtrialWatch } from './atrial-watch';

/** Looks for P waves before the beats and between them, and for flutter waves. A PR needs those P waves. */
export function watchAtria(judges: AtrialJudges): MonoTypeOperatorFunction<Step> {
  return runStage((first) => (first.atria = new AtrialWatch(judges)));
}
