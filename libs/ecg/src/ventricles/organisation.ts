import type { Complex } from '../detection/complex';
import type { Shape } from '../shapes/shape';

const USUAL_COMPLEXES = 3;
const ORDERLY_COMPLEXES = 3;
/** Wide complexes shade into fibrillation, so it takes more of them. */
const ORDERLY_WIDE_COMPLEXES = 8;
/** Complexes in disorder will do when the waves have stayed away for this long. */
const DISORDERLY = { complexes: 10, lapseS: 12 };

const REMEMBERED_SHAPES = 4;
const STEADY_SHARE = 0.15;
const RESTING_SHARE = 0.4;

/** What the wide-rhythm detector makes of the same complexes. */
export interface WideVerdict {
  readonly isSuspect: boolean;
  readonly rhythm: object | null;
}

/** The evidence of an organised rhythm since fibrillation was last plain to see. */
export class Organisation {
  private readonly shapes: Shape[] = [];
  private complexes = 0;
  private usual = 0;
  private orderly = 0;
  private lastRrS = 0;
  /** The activity between the peaks of the fibrillation. */
  private wavesFloor = 0;

  restart(wavesFloor: number): void {
    this.shapes.length = this.complexes = this.usual = this.orderly = 0;
    this.wavesFloor = wavesFloor;
  }

  /** The jerks of an electrode are alike too, but they come at random, on top of the waves. */
  add({ shape, rrS, leads }: Complex): void {
    const isSteady = rrS !== null && Math.abs(rrS - this.lastRrS) < STEADY_SHARE * rrS;
    const isAtRest = leads.first.floor < RESTING_SHARE * this.wavesFloor;
    const isOrderly = this.shapes.includes(shape) && (isSteady || isAtRest);
    this.orderly = Math.max(0, this.orderly + (isOrderly ? 1 : -1));
    this.usual += Number(shape.isUsual);
    this.complexes++;
    this.lastRrS = rrS ?? 0;
    if (this.shapes.push(shape) > REMEMBERED_SHAPES) this.shapes.shift();
  }

  /** Wide complexes suffice only as a rhythm that has its own alarm. */
  suffices(lapseS: number, wide: WideVerdict): boolean {
    if (this.usual >= USUAL_COMPLEXES) return true;
    if (wide.isSuspect && !wide.rhythm) return false;
    if (lapseS >= DISORDERLY.lapseS && this.complexes >= DISORDERLY.complexes) return true;
    return this.orderly >= (wide.isSuspect ? ORDERLY_WIDE_COMPLEXES : ORDERLY_COMPLEXES);
  }
}
