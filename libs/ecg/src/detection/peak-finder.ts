import { kernels } from '../kernels/kernels';
import { CELL_SAMPLES, ENVELOPE_LAG_SAMPLES, PEAK_REACH_CELLS, SEARCHED_CELLS } from '../kernels/layout';
import { TINY } from '../numbers';
import { firstShareOf, type LeadPair } from '../shapes/lead-pair';
import type { Channel } from '../signal/channel';
import type { Step } from '../signal/step';

/** A peak of the leads' joint envelope: a place where a QRS complex may be. */
export interface Peak extends LeadPair {
  readonly sample: number;
}

/** Lower peaks are not worth judging: against the patient's beats, and in mV. */
const MIN_RELATIVE_HEIGHT = 0.1;
const MIN_HEIGHT = 0.01;

/** What a lead's envelope is measured against: its beats, or until there are any, its latest peak. */
export function levelOf(lead: Channel): number {
  return (lead.qrsHeight || lead.recentPeak) + TINY;
}

/** Finds the peaks that a step's signal completes. It misses next to no beat, and finds much else. */
export class PeakFinder {
  private lastPeakSample = -Infinity;

  /** `endSample` is where the signal ends. */
  collect({ chosenLeads }: Step, endSample: number, peaks: Peak[]): void {
    const first = chosenLeads[0];
    const second = chosenLeads[chosenLeads.length - 1];
    const firstShare = firstShareOf(first, second);
    const firstScale = firstShare / levelOf(first);
    const secondScale = (1 - firstShare) / levelOf(second);
    // When the gain has dropped, the recent peaks say so long before the beats can.
    const recent = firstScale * first.recentPeak + secondScale * second.recentPeak;
    const lowest = Math.max(
      MIN_RELATIVE_HEIGHT * Math.min(1, recent),
      MIN_HEIGHT * (firstScale + secondScale),
    );
    let sample = endSample - ENVELOPE_LAG_SAMPLES - (SEARCHED_CELLS + PEAK_REACH_CELLS) * CELL_SAMPLES;
    let found = kernels.findPeaks(first.at, second.at, firstScale, secondScale, sample, lowest);
    for (; found !== 0; found >>= 1, sample += CELL_SAMPLES) {
      if ((found & 1) === 0 || sample - this.lastPeakSample <= PEAK_REACH_CELLS * CELL_SAMPLES) continue;
      this.lastPeakSample = sample;
      peaks.push({ first, second, firstShare, sample });
    }
  }
}
