import { type Address, floatsAt } from '../kernels/kernels';
import { ShapePart, TEMPLATE_BEFORE_SAMPLES, TEMPLATE_LENGTH, TEMPLATE_STRIDE } from '../kernels/layout';
import type { Channel } from '../signal/channel';

/** A wave further than this many samples from the centre is the T wave, or a flank of the complex. */
const MAX_PEAK_OFFSET = 13;

const ESTABLISHED_BEATS = 8;

/** One form of QRS complex that a patient has shown. */
export class Shape {
  count = 0;
  /** Its part of the last few hundred beats. */
  share = 0;
  /** From the centre of the templates to the tallest wave, in samples. */
  peakOffset = 0;
  /** The bank has dropped it to make room. */
  isRetired = false;

  /** The block `at` has a `ShapePart` for each lead. */
  constructor(
    readonly id: number,
    readonly at: Address,
    readonly leadCount: number,
  ) {}

  /** It has come back too often to be noise. */
  get isEstablished(): boolean {
    return this.count >= ESTABLISHED_BEATS;
  }

  partOf({ index }: { index: number }): Address {
    return this.at + index * ShapePart.End;
  }

  locatePeak(lead: Channel): void {
    const slopes = floatsAt(this.partOf(lead) + ShapePart.Template, TEMPLATE_LENGTH);
    let level = 0;
    let tallest = 0;
    for (let index = 0; index < slopes.length - 1; index++) {
      level += slopes[index];
      const isTurning = slopes[index] * slopes[index + 1] < 0;
      const offset = index * TEMPLATE_STRIDE - TEMPLATE_BEFORE_SAMPLES;
      if (!isTurning || Math.abs(level) <= tallest || Math.abs(offset) > MAX_PEAK_OFFSET) continue;
      tallest = Math.abs(level);
      this.peakOffset =
        offset + Math.round((TEMPLATE_STRIDE * slopes[index]) / (slopes[index] - slopes[index + 1]));
    }
  }
}
