import { Floats } from '../kernels/arena';
import { kernels } from '../kernels/kernels';
import { COARSE_STRIDE } from '../kernels/layout';
import { clamp, dot, TINY } from '../numbers';
import type { Memo } from '../snapshot/memo';
import { ANALYSIS_RATE_HZ, type BeatTick, HISTORY_MASK, type Lead } from '../ticks';
import { sampleAt } from '../signal/ring-reading';

/* A strip runs from 125 ms before the steepest point of a complex to 250 ms after it, into the T wave. */
const BEFORE_SAMPLES = 32;
const STRIP_LENGTH = 24;
const QRS_REACH_SAMPLES = 20;
const QRS_REACH_S = QRS_REACH_SAMPLES / ANALYSIS_RATE_HZ;
const SLOPE_REACH_SAMPLES = 2;

const MIN_CORRELATION = 0.92;
/** Anything smaller is lost in the converter's steps, whatever its shape. */
const MIN_SLOPE_MV = 0.012;

const KNOWN_BEATS = 3;
/** Older beats have left the leads' rings. */
const KNOWN_FOR_S = 14;

/** The most that a P wave measures: in itself, and as a share of a QRS complex. */
const MAX_P_MV = 0.35;
const MAX_P_SHARE = 0.3;
/** The usual height rises slowly, or a run of tall beats or artefacts would dwarf a patient's own small ones. */
const MAX_RISE = 1.002;
const MAX_FALL = 0.95;

/** A wave's height is that of this many coarse samples around it. */
const HEIGHT_POINTS = STRIP_LENGTH / 2;

const strip = new Floats(STRIP_LENGTH);

/** One lead's last known complex, as a pattern to look for at any size. */
class KnownComplex {
  private readonly pattern: Float32Array;
  private readonly sign: number;

  constructor(
    private readonly lead: Lead,
    qrsSample: number,
  ) {
    const ring = lead.filteredMv;
    const from = qrsSample - QRS_REACH_SAMPLES;
    const to = qrsSample + QRS_REACH_SAMPLES;
    const rise = steepest(ring, from, to, 1);
    const fall = steepest(ring, from, to, -1);
    this.sign = slopeAt(ring, rise) > -slopeAt(ring, fall) ? 1 : -1;
    this.pattern = unitSlopes(lead, this.sign > 0 ? rise : fall).slice();
  }

  findIn(fromSample: number, toSample: number): number | null {
    const ring = this.lead.filteredMv;
    const sample = steepest(ring, fromSample, toSample, this.sign);
    if (this.sign * slopeAt(ring, sample) < MIN_SLOPE_MV) return null;
    return dot(unitSlopes(this.lead, sample), this.pattern) >= MIN_CORRELATION ? sample : null;
  }
}

/**
 * The last few beats, against which a second opinion is taken on the detector: it may pass over beats when
 * the signal suddenly shrinks, and it may take the P waves of a ventricular standstill for beats.
 */
export class KnownBeats {
  private readonly timesS: number[] = [];
  /** Learned only when needed, which is seldom. */
  private complexes: KnownComplex[] | null = null;
  private smallestMv = 0;
  private usualMv = 0;

  /** Takes a detection as a beat, unless it is as small as a P wave and nothing like the known beats. */
  accept(step: BeatTick, atS: number): boolean {
    const sizeMv = heightMv(step.leads, atS);
    if (this.isDwarfed(step, sizeMv) && this.findIn(step, atS - QRS_REACH_S, atS + QRS_REACH_S) === null)
      return false;
    if (this.timesS.push(atS) > KNOWN_BEATS) this.timesS.shift();
    this.complexes = null;
    this.usualMv =
      this.usualMv === 0 ? sizeMv : this.usualMv * clamp(sizeMv / this.usualMv, MAX_FALL, MAX_RISE);
    return true;
  }

  forget(): void {
    this.timesS.length = 0;
    this.complexes = null;
  }

  /** The time of a beat of known shape and any size, in a stretch too short to hold two. */
  findIn(step: BeatTick, fromS: number, toS: number): number | null {
    for (const complex of this.learn(step)) {
      const sample = complex.findIn(sampleAt(fromS), sampleAt(toS));
      if (sample !== null) return sample / ANALYSIS_RATE_HZ;
    }
    return null;
  }

  /** The patterns were of other leads. */
  followLeads(): void {
    this.complexes = null;
  }

  remember(memo: Memo): void {
    this.usualMv = memo.number(this.usualMv);
  }

  private isDwarfed(step: BeatTick, sizeMv: number): boolean {
    if (sizeMv > Math.min(MAX_P_MV, MAX_P_SHARE * this.usualMv) || this.timesS.length < KNOWN_BEATS)
      return false;
    this.learn(step);
    return sizeMv < MAX_P_SHARE * this.smallestMv;
  }

  private learn({ leads, endS }: BeatTick): KnownComplex[] {
    if (this.complexes) return this.complexes;
    const timesS = this.timesS.filter((beatS) => endS - beatS < KNOWN_FOR_S);
    this.smallestMv = timesS.length === 0 ? 0 : Math.min(...timesS.map((beatS) => heightMv(leads, beatS)));
    this.complexes = timesS.flatMap((beatS) => leads.map((lead) => new KnownComplex(lead, sampleAt(beatS))));
    return this.complexes;
  }
}

/** On the lead where the wave is tallest. */
function heightMv(leads: readonly Lead[], atS: number): number {
  let tallestMv = 0;
  const start = sampleAt(atS) - (HEIGHT_POINTS * COARSE_STRIDE) / 2;
  for (const { ringAt } of leads)
    tallestMv = Math.max(tallestMv, kernels.smoothRange(ringAt, start, HEIGHT_POINTS));
  return tallestMv;
}

function slopeAt(ring: Float32Array, sample: number): number {
  return (
    ring[(sample + SLOPE_REACH_SAMPLES) & HISTORY_MASK] - ring[(sample - SLOPE_REACH_SAMPLES) & HISTORY_MASK]
  );
}

function steepest(ring: Float32Array, fromSample: number, toSample: number, sign: number): number {
  let best = fromSample;
  for (let sample = fromSample + 1; sample < toSample; sample++) {
    if (sign * slopeAt(ring, sample) > sign * slopeAt(ring, best)) best = sample;
  }
  return best;
}

/** They last until the next call. */
function unitSlopes({ ringAt }: Lead, steepestSample: number): Float32Array {
  const slopes = strip.values;
  kernels.readCoarse(ringAt, steepestSample - BEFORE_SAMPLES - COARSE_STRIDE, strip.at, STRIP_LENGTH);
  for (let i = STRIP_LENGTH - 1; i > 0; i--) slopes[i] -= slopes[i - 1];
  slopes[0] = 0;
  const length = Math.sqrt(dot(slopes, slopes)) + TINY;
  for (let i = 0; i < STRIP_LENGTH; i++) slopes[i] /= length;
  return slopes;
}
