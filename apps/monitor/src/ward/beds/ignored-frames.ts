import { Injectable } from '@nestjs/common';
import { type BedAddress, IGNORED_FRAME_EVERY_MS } from '@wardbeat/protocol';
import type { BedRecord } from '../../store/ward-store';
import { Journal } from '../journal/journal';
import { BedRegistry } from './bed-registry';

/** Marks a bed that gets frames while it is not monitored: someone may be lying in it unwatched. */
@Injectable()
export class IgnoredFrames {
  /** A change makes a new record, so these are the beds whose mark is still on its way through the journal. */
  private readonly marking = new WeakSet<BedRecord>();

  constructor(
    private readonly beds: BedRegistry,
    private readonly journal: Journal,
  ) {}

  note({ ward, bed }: BedAddress, at: number): void {
    const record = this.beds.find({ ward, bed })?.record;
    if (!record || record.state === 'monitoring' || this.marking.has(record)) return;
    if (Math.abs(at - (record.ignoredFrameAt ?? 0)) < IGNORED_FRAME_EVERY_MS) return;
    this.marking.add(record);
    this.journal.append({ type: 'ignored-frame', ward, bed, at }).catch(() => this.marking.delete(record));
  }
}
