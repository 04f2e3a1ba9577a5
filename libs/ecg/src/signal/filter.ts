import { butterworth, notch, type Section } from '@wardbeat/dsp';
import type { MonoTypeOperatorFunction } from 'rxjs';
import { Doubles } from '../kernels/arena';
import { type Address, kernels, results } from '../kernels/kernels';
import { TravelSlot } from '../kernels/result-slots';
import { ANALYSIS_RATE_HZ } from '../ticks';
import { followSettling } from './settling';
import { runStage, type Stage, type Step } from './step';

export type MainsHz = 50 | 60;

const BASELINE_CUTOFF_HZ = 0.5;

/** Wide enough for a drifting grid or device clock, and for the ringing to die within a QRS complex. */
const NOTCH_WIDTH_HZ = 8;

const filters = new Map<MainsHz | undefined, LeadFilter>();

/** Removes baseline wander and mains hum from each lead; both 50 and 60 Hz, unless one is named. */
export function filter(mainsHz?: MainsHz): MonoTypeOperatorFunction<Step> {
  const stage = filters.get(mainsHz) ?? new LeadFilter(filterSections(mainsHz));
  filters.set(mainsHz, stage);
  return runStage(() => stage);
}

export function filterSections(mainsHz?: MainsHz): Section[] {
  const rateHz = ANALYSIS_RATE_HZ;
  return [
    ...butterworth({ kind: 'high-pass', order: 2, cutoffHz: BASELINE_CUTOFF_HZ, rateHz }),
    ...(mainsHz ? [mainsHz] : [50, 60]).map((humHz) => notch(humHz, NOTCH_WIDTH_HZ, rateHz)),
  ];
}

/** Its state is in each lead's block, so all patients share one. */
class LeadFilter implements Stage {
  private readonly coefficients: Address;
  private readonly notchCount: number;

  constructor(sections: readonly Section[]) {
    const { at, values } = new Doubles(3 * sections.length);
    values.set(sections.flatMap(({ b0, a1, a2 }) => [b0, a1, a2]));
    this.coefficients = at;
    this.notchCount = sections.length - 1;
  }

  advance({ leads, endSample }: Step): void {
    for (const lead of leads) {
      followSettling(lead);
      // As after a gap, the filter then starts at rest.
      if (lead.settlingSign !== 0) lead.rawMv.fill(NaN);
    }
    // Two leads take no longer than one.
    for (let index = 0; index < leads.length; index += 2) {
      const first = leads[index];
      const second = leads[Math.min(index + 1, leads.length - 1)];
      kernels.filterTick(first.at, second.at, this.coefficients, this.notchCount, endSample);
      first.travelMv = results[TravelSlot.First];
      second.travelMv = results[TravelSlot.Second];
    }
  }
}
