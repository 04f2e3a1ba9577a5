import type { Arena } from '../kernels/arena';
import { type Address, floatsAt, kernels } from '../kernels/kernels';
import {
  FLOAT_BYTES,
  ShapePart,
  TEMPLATE_BEFORE_SAMPLES,
  TEMPLATE_LENGTH,
  TEMPLATE_STRIDE,
} from '../kernels/layout';
import type { Channel } from '../signal/channel';
import { forEachKept, type Memo } from '../snapshot/memo';
import type { LeadPair } from './lead-pair';

/** A wave further than this many samples from the centre is the T wave, or a flank of the complex. */
const MAX_PEAK_OFFSET = 13;

const ESTABLISHED_BEATS = 8;
const PROVEN_BEATS = 3;
const NORMAL_TRUST = 6;
const FAMILIAR_TRUST = 25;
const USUAL_STANDING = 60;
const TEMPLATE_MEMORY_BEATS = 16;

const PART_FLOATS = ShapePart.End / FLOAT_BYTES;

/** One form of QRS complex that a patient has shown. */
export class Shape {
  count = 0;
  /** Those of its beats that came while the signal was calm. */
  calmCount = 0;
  /** Its part of the last few hundred beats. */
  share = 0;
  /** From the centre of the templates to the tallest wave, in samples. */
  peakOffset = 0;
  /** Rises with each beat that is found to be conducted in a conducted rhythm, and falls with a ventricular one. */
  trust = 0;
  /** The same in a rhythm that is only not suspected, as with a block so wide that nothing can be told. */
  standing = 0;
  /** It is that of a ventricular rhythm, and cannot become the normal one however long that lasts. */
  isVentricular = false;
  /** It differs from the dominant shape in more than the form that moved electrodes would change. */
  looksEctopic = false;
  /** The bank has dropped it to make room. */
  isRetired = false;
  /** A `ShapePart` for each lead that was asked for, by the lead's index. */
  private readonly parts: Address[] = [];
  private readonly isSeenOn: boolean[] = [];

  constructor(
    readonly id: number,
    private readonly arena: Arena,
  ) {}

  /** It has come back too often to be noise. */
  get isEstablished(): boolean {
    return this.count >= ESTABLISHED_BEATS;
  }

  /** It has come back without any noise that could have made it. */
  get isProven(): boolean {
    return this.calmCount >= PROVEN_BEATS;
  }

  /** It is the patient's conducted beat, or one of them. */
  get isNormal(): boolean {
    return this.trust >= NORMAL_TRUST;
  }

  /** It is normal, or the nearest thing to that which the patient has shown. An arrhythmia must not undo it. */
  get isUsual(): boolean {
    return this.isNormal || this.standing >= USUAL_STANDING;
  }

  /** It has been normal for so long that no difference from the dominant shape counts against it. */
  get isFamiliar(): boolean {
    return this.trust >= FAMILIAR_TRUST;
  }

  partOf({ index }: { index: number }): Address {
    return (this.parts[index] ??= this.arena.allocate(ShapePart.End));
  }

  /** Adds the complex around `centre` to its template on a lead. */
  learnOn(lead: Channel, centre: number): void {
    kernels.learnTemplate(this.partOf(lead), lead.at, centre, TEMPLATE_MEMORY_BEATS);
    this.isSeenOn[lead.index] = true;
  }

  /** Whether it has been seen on either of these leads. */
  showsOn({ first, second }: LeadPair): boolean {
    return this.isSeenOn[first.index] === true || this.isSeenOn[second.index] === true;
  }

  /** It is of no more use after this. */
  recycle(): void {
    this.parts.forEach((part) => this.arena.recycle(part));
  }

  remember(memo: Memo): void {
    this.count = memo.number(this.count);
    this.calmCount = memo.number(this.calmCount);
    this.share = memo.number(this.share);
    this.peakOffset = memo.number(this.peakOffset);
    this.trust = memo.number(this.trust);
    this.standing = memo.number(this.standing);
    this.isVentricular = memo.flag(this.isVentricular);
    forEachKept(memo, this.parts, (index) => memo.array(floatsAt(this.partOf({ index }), PART_FLOATS)));
    forEachKept(memo, this.isSeenOn, (index) => (this.isSeenOn[index] = true));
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
