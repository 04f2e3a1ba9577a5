import type { BeatShape } from '@wardbeat/protocol';
import type { Complex } from '../detection/complex';
import { NONE, plus } from '../lists';
import type { BeatModel, BeatOdds } from '../model/beat-model';
import type { FeatureRow } from '../model/feature-row';
import type { NoiseJudges } from '../model/noise-model';
import { doubtOf, isArtefact, type NoiseOpinion, secondLook } from '../noise/second-look';
import { Unrest } from '../noise/unrest';
import { toward } from '../numbers';
import type { Stage, Step } from '../signal/step';
import { ANALYSIS_RATE_HZ, type Beat } from '../ticks';
import { BeatDescriber, describeSequel, type Draft, LONGEST_SEEN_PAUSE_S } from './beat-describer';
import { ShapeOrigins } from './shape-origins';
import { correctedBy, verdictOn } from './verdict';

export type ShapeListener = (shapes: BeatShape[]) => void;

const SHAPES_EVERY_S = 10;
/** What the model answers for a plain beat. */
const PLAIN_ODDS: BeatOdds = { paced: -5.1, ventricular: -5.1, fusion: 0, supraventricular: -5.1 };

/** Holds each QRS complex until the next one, or for 2.5 s at most, and then gives it its class. */
export class BeatClassifier implements Stage {
  private readonly rows: [FeatureRow, FeatureRow];
  private readonly origins = new ShapeOrigins();
  private unrest = new Unrest();
  private describer: BeatDescriber;
  private pending: Draft | undefined;
  /** Of the pending complex. */
  private gapDoubt = 0;
  private shapesDueS = -Infinity;

  constructor(
    private readonly model: BeatModel,
    private readonly noiseJudges: NoiseJudges | null,
    first: Step,
    private readonly onShapes?: ShapeListener,
  ) {
    this.rows = [model.createRow(), model.createRow()];
    this.describer = new BeatDescriber(this.rows, first.arena);
    first.memory.join('classification', { remember: (memo) => this.describer.remember(memo, first.shapes) });
    first.memory.join('unrest', { remember: (memo) => this.unrest.remember(memo) });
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
      this.unrest = new Unrest();
      step.memory.hasNews = true;
    }
    for (const complex of step.complexes) this.take(complex, step);
    const waitedS = this.pending ? step.searchedS - this.pending.complex.sample / ANALYSIS_RATE_HZ : 0;
    if (waitedS >= LONGEST_SEEN_PAUSE_S) {
      this.finish(
        step,
        step.chosenLeads[0].quality > 0 ? 'pause' : 'unknown',
        this.opinionBefore(undefined, step),
      );
    }
    if (step.last) this.finish(step, 'unknown');

    if (this.onShapes && (step.endS >= this.shapesDueS || step.last)) {
      this.shapesDueS = step.endS + SHAPES_EVERY_S;
      this.onShapes(this.describer.profiles.describe(step.leads));
    }
  }

  private take(found: Complex, step: Step): void {
    const opinion = this.opinionBefore(found, step);
    let complex = found;
    if (this.pending && isArtefact(opinion)) {
      const { rrS } = this.pending.complex;
      complex = { ...found, rrS: rrS === null || found.rrS === null ? null : rrS + found.rrS };
      this.pending = undefined;
    }
    const draft = this.describer.draft(complex, step);
    this.finish(step, draft, opinion);
    this.pending = draft;
    this.gapDoubt = complex === found ? 0 : toward(this.gapDoubt, 1, 1 - doubtOf(opinion));
    if (this.noiseJudges) this.unrest.see(draft, step.ventricles);
    step.isRestless = this.unrest.isRestless;
  }

  /** On the pending complex. */
  private opinionBefore(next: Complex | undefined, step: Step): NoiseOpinion | null {
    const { noiseJudges, pending, unrest } = this;
    return noiseJudges && pending ? secondLook(noiseJudges, pending, next, unrest, step) : null;
  }

  private finish(step: Step, next: Draft | 'pause' | 'unknown', opinion: NoiseOpinion | null = null): void {
    const draft = this.pending;
    if (!draft) return;
    this.pending = undefined;
    describeSequel(draft, next);
    const { model } = this;
    const odds =
      draft.isPlain && !model.seesPlainBeats ? PLAIN_ODDS : model.judgeBeat(draft.row, draft.complex.sample);
    const { complex, amplitudeMv, quality, pWaveMatch } = draft;
    const verdict = correctedBy(
      step.ventricles,
      complex.shape,
      verdictOn(draft, odds, opinion, step.endSample),
    );
    if (this.origins.learn(complex, verdict, step.ventricles)) step.memory.hasNews = true;
    this.unrest.learn(draft, verdict.class === 'V');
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
      doubt: doubtOf(opinion),
      gapDoubt: this.gapDoubt,
      pWaveMatch,
      waves: undefined,
    };
    step.beats = plus(step.beats, beat);
  }
}
