import type { Arena } from '../kernels/arena';
import { NONE, plus } from '../lists';
import { clamp, rateFor, toward } from '../numbers';
import type { Channel } from '../signal/channel';
import type { Memo } from '../snapshot/memo';
import type { LeadPair } from './lead-pair';
import { Shape } from './shape';
import { type Fit, fitTo, loadComplex } from './shape-matcher';

const MAX_SHAPES = 8;
const KEPT_USUAL_SHAPES = 3;
const KEPT_PROVEN_SHAPES = 2;

const SHARE_MEMORY_BEATS = 200;

/** The correlation needed to join a shape falls from the first of these with noise, between the other two. */
const SPOTLESS_MATCH = 0.93;
const JOINING_MATCH = 0.9;
const NOISY_JOINING_MATCH = 0.75;

/** In units of correlation. */
const NEWCOMER_PENALTY = 0.08;
const SHARE_BONUS = 0.03;

/** A shape's peak is placed while it is young, and then stays, so that intervals do not jump. */
const PEAK_SETTLES_AT_BEATS = 8;

/** A fit this good is the right one, and the search ends. */
const CLOSE_MATCH = 0.93;

/** The QRS shapes of one patient, clustered as they come and without labels. */
export class ShapeBank {
  /** The commonest first. */
  readonly shapes: Shape[] = [];
  /** The classifier may still need these in the step that retired them. */
  private retired: readonly Shape[] = NONE;
  private nextId = 0;
  beatCount = 0;
  /** The correlation with the commonest shape, in the latest `bestFit`. */
  commonestMatch = 0;

  constructor(private readonly arena: Arena) {}

  knowsPatientOn(leads: LeadPair): boolean {
    return this.shapes.find((shape) => shape.showsOn(leads))?.isEstablished ?? false;
  }

  startStep(): void {
    for (const shape of this.retired) shape.recycle();
    this.retired = NONE;
  }

  forget(): void {
    for (const shape of this.shapes.splice(0)) this.retire(shape);
    this.beatCount = 0;
  }

  bestFit(leads: LeadPair, sample: number): Fit | undefined {
    loadComplex(leads, sample);
    this.commonestMatch = 0;
    let best: Fit | undefined;
    for (const shape of this.shapes) {
      if (!shape.showsOn(leads)) continue;
      const fit = fitTo(shape, leads);
      if (!best) this.commonestMatch = fit.match;
      if (!best || standing(fit) > standing(best)) best = fit;
      if (best.match >= CLOSE_MATCH) break;
    }
    return best;
  }

  /** Whether the complex is of the shape that it fits best. `noise` is the floor over the QRS height. */
  joins(fit: Fit, noise: number): boolean {
    const needed = clamp(SPOTLESS_MATCH - noise / 2, NOISY_JOINING_MATCH, JOINING_MATCH);
    return fit.match >= needed && !fit.shape.isRetired;
  }

  /**
   * Makes room by dropping the rarest shape, but not the main usual ones: those must outlast any arrhythmia.
   * Nor may noise crowd out the patient's main ectopic ones.
   */
  addShape(isRestless: boolean): Shape {
    if (this.shapes.length === MAX_SHAPES) {
      const kept = this.shapes.filter(({ isUsual }) => isUsual).slice(0, KEPT_USUAL_SHAPES);
      const proven = this.shapes.filter((shape) => isRestless && shape.isProven && !kept.includes(shape));
      kept.push(...proven.slice(0, KEPT_PROVEN_SHAPES));
      const place = this.shapes.findLastIndex((shape) => !kept.includes(shape));
      this.retire(this.shapes.splice(place, 1)[0]);
    }
    const shape = new Shape(this.nextId++, this.arena);
    this.shapes.push(shape);
    return shape;
  }

  /** Every lead with a signal learns, so that any of them can take over at once. */
  learn(shape: Shape, centre: number, leads: readonly Channel[], chosen: LeadPair): void {
    for (const lead of leads) {
      if (lead.weight > 0 || lead === chosen.first) shape.learnOn(lead, centre);
    }
    if (++shape.count <= PEAK_SETTLES_AT_BEATS) shape.locatePeak(chosen.first);
    this.countBeat(shape);
  }

  remember(memo: Memo): void {
    this.nextId = memo.number(this.nextId);
    this.beatCount = memo.number(this.beatCount);
    const count = memo.number(this.shapes.length);
    for (let place = 0; place < count; place++) {
      const id = memo.number(this.shapes.at(place)?.id ?? 0);
      (this.shapes[place] ??= new Shape(id, this.arena)).remember(memo);
    }
  }

  private retire(shape: Shape): void {
    shape.isRetired = true;
    this.retired = plus(this.retired, shape);
  }

  private countBeat(shape: Shape): void {
    const { shapes } = this;
    const rate = rateFor(++this.beatCount, SHARE_MEMORY_BEATS);
    for (const each of shapes) each.share = toward(each.share, Number(each === shape), rate);
    for (let place = shapes.indexOf(shape); place > 0 && shapes[place - 1].share < shape.share; place--) {
      shapes[place] = shapes[place - 1];
      shapes[place - 1] = shape;
    }
  }
}

/** A well-founded shape wins a near tie against one that a few stray complexes made. */
function standing({ match, shape }: Fit): number {
  return match - NEWCOMER_PENALTY / shape.count + SHARE_BONUS * shape.share;
}
