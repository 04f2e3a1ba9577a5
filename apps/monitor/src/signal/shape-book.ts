import { type BeatShape, bedKey } from '@wardbeat/protocol';
import { type Learned, type Segment, type Stay, stayKey } from '../store/segments/segment';

/** The latest shapes in a partition's beds. They change too often to store each time, so snapshots take them along. */
export class ShapeBook {
  private readonly beds = new Map<string, { stay: string; shapes: BeatShape[] }>();

  note(segments: readonly Segment[]): void {
    for (const segment of segments)
      if (segment.shapes) this.beds.set(bedKey(segment), { stay: stayKey(segment), shapes: segment.shapes });
  }

  of(stay: Stay): BeatShape[] | undefined {
    const latest = this.beds.get(bedKey(stay));
    return latest?.stay === stayKey(stay) ? latest.shapes : undefined;
  }

  /** Those to store with what was learned. After the end of a recording they are shown from there. */
  takeFor(learned: Learned): BeatShape[] {
    const shapes = this.of(learned);
    if (shapes && !learned.snapshot) this.beds.delete(bedKey(learned));
    return shapes ?? [];
  }
}
