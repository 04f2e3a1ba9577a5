import { kernels, results } from '../kernels/kernels';
import { FitSlot } from '../kernels/result-slots';
import type { LeadPair } from './lead-pair';
import type { Shape } from './shape';

/** How a complex fits a shape at its best shift. */
export interface Fit {
  readonly shape: Shape;
  readonly shift: number;
  /** The correlation over both leads, and on each. */
  readonly match: number;
  readonly firstMatch: number;
  readonly secondMatch: number;
  /** The size of the complex against the shape's. */
  readonly firstGain: number;
  readonly secondGain: number;
}

/** Shapes this common get a wider search when a complex does not fit them as it lies. */
const THOROUGH_FROM_SHARE = 0.05;

/** Takes the complex around a sample, for the calls of `fitTo` that follow at once. */
export function loadComplex({ first, second }: LeadPair, sample: number): void {
  kernels.loadComplex(first.at, second.at, sample);
}

export function fitTo(shape: Shape, { first, second, firstShare }: LeadPair): Fit {
  const isThorough = shape.share >= THOROUGH_FROM_SHARE ? 1 : 0;
  const match = kernels.fitComplex(shape.partOf(first), shape.partOf(second), firstShare, isThorough);
  return {
    shape,
    shift: results[FitSlot.Shift] | 0,
    match,
    firstMatch: results[FitSlot.FirstMatch],
    secondMatch: results[FitSlot.SecondMatch],
    firstGain: results[FitSlot.FirstGain],
    secondGain: results[FitSlot.SecondGain],
  };
}
