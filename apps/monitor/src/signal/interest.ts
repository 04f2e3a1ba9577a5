import { type BedAddress, bedKey } from '@wardbeat/protocol';
import type { Segment } from '../store/segments/segment';

/** The beds whose live signal someone wants, each as `ward/bed`, `ward/*` or `*`. */
export interface Interest {
  readonly events: ReadonlySet<string>;
  readonly waveform: ReadonlySet<string>;
}

export const NO_INTEREST: Interest = { events: new Set(), waveform: new Set() };

export function names(patterns: ReadonlySet<string>, address: BedAddress): boolean {
  if (patterns.size === 0) return false;
  return patterns.has('*') || patterns.has(bedKey(address)) || patterns.has(`${address.ward}/*`);
}

export function jointInterest(interests: Interest[]): Interest {
  return {
    events: new Set(interests.flatMap(({ events }) => [...events])),
    waveform: new Set(interests.flatMap(({ waveform }) => [...waveform])),
  };
}

/** As much of the segments as is wanted. */
export function watchedPart(segments: Segment[], interest: Interest): Segment[] {
  const watched: Segment[] = [];
  for (const segment of segments) {
    const waveform = names(interest.waveform, segment) ? segment.waveform : null;
    const events = names(interest.events, segment) ? segment.events : null;
    const { ward, bed, stay, endMs, beatCount } = segment;
    // A copy, as a view would take the whole of its pool to the other thread.
    if (waveform || events)
      watched.push({ ward, bed, stay, endMs, beatCount, events, waveform: waveform && waveform.slice() });
  }
  return watched;
}
