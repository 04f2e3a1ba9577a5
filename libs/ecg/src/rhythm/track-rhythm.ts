import type { OperatorFunction } from 'rxjs';
import { advanceWith } from '../advance-with';
import { type AfModel, shippedRhythmModel } from '../model/rhythm-model';
import type { BeatTick } from '../ticks';
import type { RhythmTick } from './rhythm-tick';
import { RhythmTracker } from './rhythm-tracker';

export interface RhythmOptions {
  /** The default is the shipped model. */
  model?: AfModel;
  /** False spares the work of the vitals events. */
  vitals?: boolean;
}

/**
 * Reads the rhythm from the beats and the waveform: heart rate, ectopy, AF and asystole.
 *
 * @example blocks$.pipe(analyzeBeats(), trackRhythm(), mergeMap((tick) => tick.events))
 */
export function trackRhythm({ model, vitals = true }: RhythmOptions = {}): OperatorFunction<
  BeatTick,
  RhythmTick
> {
  return advanceWith(() => new RhythmTracker(model ?? shippedRhythmModel(), vitals));
}
