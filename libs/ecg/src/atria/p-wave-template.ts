import { Floats } from '../kernels/arena';
import { kernels } from '../kernels/kernels';
import { ANALYSIS_RATE_HZ, COARSE_STRIDE } from '../kernels/layout';
import { dot, TINY } from '../numbers';
import { sampleAt } from '../signal/ring-reading';
import type { Lead } from '../ticks';
import type { PastBeat } from './recent-beats';

/* Lengths in coarse samples of 16 ms. */
const LENGTH = 12;
/** A P wave is looked for from 360 ms before a beat's mark until 64 ms before it. */
const [EARLIEST, LATEST] = [-23, -4];
/** An interval is searched as far as this reaches. */
const MAX_POINTS = 192;
const MARGIN = 4;

// Filled and read in one go, so all patients share them.
const levels = new Floats(MAX_POINTS + 2 * MARGIN);
const slopes = new Float32Array(MAX_POINTS);
const meanSlopes = new Float32Array(LATEST - EARLIEST);

export const TEMPLATE_S = (LENGTH * COARSE_STRIDE) / ANALYSIS_RATE_HZ;
export const LONGEST_SEARCH_S = ((MAX_POINTS - LENGTH) * COARSE_STRIDE) / ANALYSIS_RATE_HZ;

export interface PFit {
  /** The correlation with the template, and the size against it. */
  match: number;
  gain: number;
}

function readSlopes({ ringAt }: Lead, firstSample: number, count: number): void {
  kernels.readCoarse(ringAt, firstSample - COARSE_STRIDE, levels.at, (count + 2 + MARGIN) & ~3);
  for (let point = 0; point < count; point++) slopes[point] = levels.values[point + 2] - levels.values[point];
}

/** The slopes of one lead's P wave, without their mean, so that the flank of a T wave under it does not count. */
export class PWaveTemplate {
  private readonly values = new Float32Array(LENGTH);
  sizeMv = 0;
  /** From its start to the mark of the beat that it leads to. */
  leadS = 0;

  /** With `leadS` it is taken from that place, and otherwise from where the most happens. */
  constructor(
    readonly lead: Lead,
    beats: readonly PastBeat[],
    leadS?: number,
  ) {
    meanSlopes.fill(0);
    for (const { t } of beats) {
      readSlopes(lead, sampleAt(t) + EARLIEST * COARSE_STRIDE, meanSlopes.length);
      for (let point = 0; point < meanSlopes.length; point++)
        meanSlopes[point] += slopes[point] / beats.length;
    }
    const start =
      leadS === undefined ? busiestStart() : -EARLIEST - (leadS * ANALYSIS_RATE_HZ) / COARSE_STRIDE;
    let level = 0;
    for (let point = 0; point < LENGTH; point++) level += meanSlopes[start + point];
    for (let point = 0; point < LENGTH; point++)
      this.values[point] = meanSlopes[start + point] - level / LENGTH;
    this.sizeMv = Math.sqrt(dot(this.values, this.values)) + TINY;
    this.leadS = (-(EARLIEST + start) * COARSE_STRIDE) / ANALYSIS_RATE_HZ;
  }

  /** For a wave that starts at `atS`. */
  fitAt(atS: number): PFit {
    readSlopes(this.lead, sampleAt(atS), LENGTH);
    return this.fitFrom(0);
  }

  /** The start of the wave between two times that is most like it in form and size. */
  bestBetween(fromS: number, toS: number): number {
    const count = Math.floor(((toS - fromS) * ANALYSIS_RATE_HZ) / COARSE_STRIDE) + 1;
    let bestSample = sampleAt(fromS);
    let bestScore = -Infinity;
    for (let phase = 0; phase < COARSE_STRIDE; phase += COARSE_STRIDE / 2) {
      const first = sampleAt(fromS) + phase;
      readSlopes(this.lead, first, count + LENGTH - 1);
      for (let start = 0; start < count; start++) {
        const { match, gain } = this.fitFrom(start);
        const score = match * Math.sqrt(Math.min(gain, 1 / gain));
        if (!(score > bestScore)) continue;
        bestSample = first + start * COARSE_STRIDE;
        bestScore = score;
      }
    }
    return bestSample / ANALYSIS_RATE_HZ;
  }

  private fitFrom(start: number): PFit {
    let sum = 0;
    let squares = 0;
    let products = 0;
    for (let point = 0; point < LENGTH; point++) {
      const slope = slopes[start + point];
      sum += slope;
      squares += slope * slope;
      products += slope * this.values[point];
    }
    const sizeMv = Math.sqrt(Math.max(0, squares - (sum * sum) / LENGTH)) + TINY;
    return { match: products / (sizeMv * this.sizeMv), gain: sizeMv / this.sizeMv };
  }
}

/** Weighted to the middle of the window, so that the wave lies there. */
function busiestStart(): number {
  let best = 0;
  let most = -Infinity;
  for (let start = 0; start + LENGTH <= meanSlopes.length; start++) {
    let activity = 0;
    for (let point = 1; point < LENGTH - 1; point++) {
      activity += Math.min(point, LENGTH - 1 - point) * Math.abs(meanSlopes[start + point]);
    }
    // The edge of a wide complex would pull the window into it.
    activity -= LENGTH * Math.abs(meanSlopes[start + LENGTH - 1]);
    if (activity <= most) continue;
    best = start;
    most = activity;
  }
  return best;
}
