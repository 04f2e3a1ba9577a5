import { floatsAt } from '../kernels/kernels';
import { ShapePart, TEMPLATE_BEFORE_SAMPLES, TEMPLATE_LENGTH, TEMPLATE_STRIDE } from '../kernels/layout';
import { TINY } from '../numbers';
import type { Shape } from '../shapes/shape';
import type { Channel } from '../signal/channel';
import { HISTORY_MASK } from '../ticks';

/** Noise can move the centre of a complex this far. */
export const MAX_SHIFT_SAMPLES = 10;

const BENDS = TEMPLATE_LENGTH - 2;
const WINDOW_SAMPLES = TEMPLATE_STRIDE * TEMPLATE_LENGTH + 2 * MAX_SHIFT_SAMPLES;
/** The stretch before the complex that it is measured against: 0.5 s, in parts as long as half a template. */
const BACKGROUND_PARTS = 5;

/** How much of its neighbours is taken from a slope. At 0.5 nothing slow is left. */
const SHARPENING = 0.45;

/**
 * A matched filter for one lead. Motion is slow beside a QRS complex, so the complex and the template are both
 * sharpened first, which whitens that noise: a beat that is lost in it by eye often still fits.
 */
export class SharpFit {
  /** Of the latest `compare`: the correlation, and how much of the template is in the complex. */
  match = 0;
  gain = 0;
  /** The energies of the complex, of the template, and of a quiet stretch as long. */
  energy = 0;
  templateEnergy = 0;
  backgroundEnergy = 0;
  private readonly window = new Float64Array(WINDOW_SAMPLES);
  private readonly template = new Float64Array(BENDS);
  private readonly parts = new Float64Array(BACKGROUND_PARTS);

  loadComplex({ filteredMv }: Channel, centre: number): void {
    const { window, parts } = this;
    const start = centre - TEMPLATE_BEFORE_SAMPLES + TEMPLATE_STRIDE - MAX_SHIFT_SAMPLES;
    for (let index = 0; index < window.length; index++) window[index] = bendAt(filteredMv, start + index);
    parts.fill(0);
    for (let index = 0; index < (BACKGROUND_PARTS * BENDS) / 2; index++) {
      parts[Math.floor((2 * index) / BENDS)] += bendAt(filteredMv, start - TEMPLATE_STRIDE * index) ** 2;
    }
    this.backgroundEnergy = 2 * parts.sort()[BACKGROUND_PARTS >> 1] + TINY;
  }

  loadTemplate(shape: Shape, lead: Channel): void {
    const slopes = floatsAt(shape.partOf(lead) + ShapePart.Template, TEMPLATE_LENGTH);
    let energy = 0;
    for (let index = 0; index < BENDS; index++) {
      const bend = slopes[index + 1] - SHARPENING * (slopes[index] + slopes[index + 2]);
      this.template[index] = bend;
      energy += bend * bend;
    }
    this.templateEnergy = energy + TINY;
  }

  compare(shift: number): number {
    const { window, template } = this;
    let products = 0;
    let energy = 0;
    for (let index = 0; index < BENDS; index++) {
      const bend = window[MAX_SHIFT_SAMPLES + shift + TEMPLATE_STRIDE * index];
      products += bend * template[index];
      energy += bend * bend;
    }
    this.energy = energy + TINY;
    this.gain = products / this.templateEnergy;
    return (this.match = products / Math.sqrt(this.energy * this.templateEnergy));
  }

  /** What is left of the complex without the template. */
  get residualEnergy(): number {
    return this.energy + (1 - 2 * this.gain) * this.templateEnergy;
  }
}

function bendAt(ring: Float32Array, sample: number): number {
  const beside = slopeAt(ring, sample - TEMPLATE_STRIDE) + slopeAt(ring, sample + TEMPLATE_STRIDE);
  return slopeAt(ring, sample) - SHARPENING * beside;
}

/** As the templates have it. */
function slopeAt(ring: Float32Array, sample: number): number {
  const after = ring[(sample + 2) & HISTORY_MASK] + ring[(sample + 1) & HISTORY_MASK];
  return after - ring[(sample - 1) & HISTORY_MASK] - ring[(sample - 2) & HISTORY_MASK];
}
