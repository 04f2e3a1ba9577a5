import type { BeatShape } from '@wardbeat/protocol';
import { NONE, plus } from '../lists';
import type { BeatModel } from '../model/beat-model';
import type { FeatureRow } from '../model/feature-row';
import type { Stage, Step } from '../signal/step';
import { ANALYSIS_RATE_HZ, type Beat } from '../ticks';
import { BeatDescriber, describeSequel, type Draft, LONGEST_SEEN_PAUSE_S } from './beat-describer';
import { ShapeOrigins } from './shape-origins';
import { correctedBy, verdictOn } from './verdict';

export type ShapeListener = (shapes: BeatShape[]) => void;

const SHAPES_EVERY_S = 10;

/** Holds each QRS complex until the next one, or for 2.5 s at most, and then gives it its class. */
export class BeatClassifier implements Stage {
  private readonly rows: [FeatureRow, FeatureRow];
  private readonly origins = new ShapeOrigins();
  private describer: BeatDescriber;
  private pending: Draft | undefined;
  private shapesDueS = -Infinity;

  constructor(
    private readonly model: BeatModel,
    first: Step,
    private readonly onShapes?: ShapeListener,
  ) {
    this.rows = [model.createRow(), model.createRow()];
    this.describer = new BeatDescriber(this.rows, first.arena);
    first.memory.join('classification', { remember: (memo) => this.describer.remember(memo, first.shapes) });
  }

  advance(step: Step): void {
    step.beats = NONE;
    if (step.leadsChanged || step.relearn) {
      if (step.relearn || !step.leads.includes(this.pending?.complex.leads.first ?? step.leads[0]))
        this.finish(step, 'unknown');
      this.shapesDueS = -Infinity;
    }
    if (step.relearn) {
      this.describer.recycle();
      this.describer = new BeatDescriber(this.rows, step.arena);
      step.memory.hasNews = true;
    }
    for (const complex of step.complexes) {
      const draft = this.describer.draft(complex, step);
      this.finish(step, draft);
      this.pending = draft;
    }
    const waitedS = this.pending ? step.searchedS - this.pending.complex.sample / ANALYSIS_RATE_HZ : 0;
    if (waitedS >= LONGEST_SEEN_PAUSE_S)
      this.finish(step, step.chosenLeads[0].quality > 0 ? 'pause' : 'unknown');
    if (step.last) this.finish(step, 'unknown');

    if (this.onShapes && (step.endS >= this.shapesDueS || step.last)) {
      this.shapesDueS = step.endS + SHAPES_EVERY_S;
      this.onShapes(this.describer.profiles.describe(step.leads));
    }
  }

  private finish(step: Step, next: Draft | 'pause' | 'unknown'): void {
    const draft = this.pending;
    if (!draft) return;
    this.pending = undefined;
    describeSequel(draft, next);
    const odds = this.model.judgeBeat(draft.row, draft.complex.sample);
    const { complex, amplitudeMv, quality, pWaveMatch } = draft;
    const verdict = correctedBy(step.ventricles, complex.shape, verdictOn(draft, odds, step.endSample));
    if (this.origins.learn(complex, verdict, step.ventricles)) step.memory.hasNews = true;
    draft.profile.countLabel(verdict.label);
    const beat: Beat = {
      event: {
        type: 'beat',
        t: complex.sample / ANALYSIS_RATE_HZ,
        class: verdict.class,
        label: verdict.label,
        rr: complex.rrS,
        confidence: Math.round(100 * verdict.confidence) / 100,
        // All events have the same fields, which V8 reads several times faster than those of mixed ones.
        prMs: undefined,
        qrsMs: undefined,
        qtMs: undefined,
        qtcMs: undefined,
      },
      shapeId: complex.shape.id,
      isOfFamiliarShape: complex.shape.isFamiliar,
      amplitudeMv,
      quality,
      pWaveMatch,
      waves: undefined,
    };
    step.beats = plus(step.beats, beat);
  }
}
