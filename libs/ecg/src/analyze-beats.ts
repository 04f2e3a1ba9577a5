import type { SampleBlock } from '@wardbeat/protocol';
import { identity, type Observable, type OperatorFunction, pipe } from 'rxjs';
import { watchAtria } from './atria/watch-atria';
import type { ShapeListener } from './classification/beat-classifier';
import { classifyBeats } from './classification/classify-beats';
import { delineate } from './delineation/delineate';
import { detectQrs } from './detection/detect-qrs';
import { type AtrialJudges, shippedAtrialJudges } from './model/atrial-model';
import type { BeatModel } from './model/beat-model';
import { type NoiseJudges, shippedNoiseJudges } from './model/noise-model';
import { shippedRhythmModel } from './model/rhythm-model';
import { shippedBeatModel } from './model/trained-model';
import { shippedWideRhythmJudge } from './model/wide-rhythm-model';
import { assessQuality } from './quality/assess-quality';
import { decompose } from './signal/decompose';
import { filter, type MainsHz } from './signal/filter';
import { relearnOn } from './signal/relearn-on';
import { resample } from './signal/resample';
import { type PatientSnapshot, unpackSnapshot } from './snapshot/snapshot';
import type { BeatTick } from './ticks';
import { type VentricularJudges, watchVentricles } from './ventricles/watch-ventricles';

export interface BeatOptions {
  /** From `readBeatModel`. The default is the shipped model. */
  model?: BeatModel;
  /** Training stands in for the shipped ones here. With `noise: null`, no complex gets a second look. */
  judges?: Partial<VentricularJudges & { atria: AtrialJudges; noise: NoiseJudges | null }>;
  /** The default removes both 50 and 60 Hz. */
  mainsHz?: MainsHz;
  /** Each value makes the analysis forget the patient's beat shapes and learn them again. */
  relearn$?: Observable<unknown>;
  /** Is given the learned shapes every 10 s of signal, and at the end. */
  onShapes?: ShapeListener;
  /** What an earlier stream learned of this patient. */
  snapshot?: PatientSnapshot;
}

/**
 * Finds and classifies the beats of one patient. It emits a tick for every quarter of a second of signal.
 *
 *     from(recording.blocks()).pipe(analyzeBeats(), mergeMap((tick) => tick.beats))
 */
export function analyzeBeats(options: BeatOptions = {}): OperatorFunction<SampleBlock, BeatTick> {
  const { model = shippedBeatModel(), judges, mainsHz, relearn$, onShapes, snapshot } = options;
  return pipe(
    pipe(
      resample(snapshot && unpackSnapshot(snapshot)),
      relearn$ ? relearnOn(relearn$) : identity,
      filter(mainsHz),
      decompose(),
      assessQuality(),
    ),
    detectQrs(model),
    watchVentricles({
      fibrillation: judges?.fibrillation ?? shippedRhythmModel().fibrillation,
      wideRhythm: judges?.wideRhythm ?? shippedWideRhythmJudge(),
    }),
    classifyBeats(model, judges?.noise === undefined ? shippedNoiseJudges() : judges.noise, onShapes),
    delineate(),
    watchAtria(judges?.atria ?? shippedAtrialJudges()),
  );
}
