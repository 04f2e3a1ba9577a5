import type { BeatShape } from '@wardbeat/protocol';
import { type Learned, type Segment, type Stay, stayKey } from '../store/segments/segment';

/** The latest shapes of a partition's stays. They change too often to store each time, so a snapshot takes them along. */
export class ShapeBook {
  private readonly shapes = new Map<string, BeatShape[]>();

  note(segments: readonly Segment[]): void {
    for (const segment of segments) if (segment.shapes) this.shapes.set(stayKey(segment), segment.shapes);
  }

  of(stay: Stay): BeatShape[] | undefined {
    return this.shapes.get(stayKey(stay));
  }

  /** Those to store with what was learned. They stay on show after the end of a recording, but not in memory. */
  takeFor(learned: Learned): BeatShape[] {
    const shapes = this.of(learned) ?? [];
    if (!learned.snapshot) this.shapes.delete(stayKey(learned));
    return shapes;
  }
}
