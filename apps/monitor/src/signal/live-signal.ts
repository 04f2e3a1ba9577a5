import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { BehaviorSubject, Subject } from 'rxjs';
import type { Reading, Segment } from '../store/segments/segment';
import { BedRegistry } from '../ward/beds/bed-registry';
import { type Interest, jointInterest, NO_INTEREST } from './interest';

/**
 * The signal as it comes. The last of a patient who has left is stored, but not told: it must not appear on the
 * next one's screen. Subscribers run on the alarm path, so they must be quick and must not throw.
 */
@Injectable()
export class LiveSignal implements OnApplicationShutdown {
  /** Of the beds that someone watches. Unpack them with `liveEvents` and `liveWaveform`. */
  readonly segments$ = new Subject<Segment>();
  /** Of every bed. */
  readonly readings$ = new Subject<Reading[]>();
  /** What the partitions are to pass on. */
  readonly interest$ = new BehaviorSubject<Interest>(NO_INTEREST);
  private readonly watchers = new Map<object, Interest>();

  constructor(private readonly beds: BedRegistry) {}

  /** Replaces what the watcher wanted before. Null takes it off the list. */
  watch(watcher: object, interest: Interest | null): void {
    if (interest) this.watchers.set(watcher, interest);
    else this.watchers.delete(watcher);
    this.interest$.next(jointInterest([...this.watchers.values()]));
  }

  tellReadings(readings: Reading[]): void {
    if (readings.length === 0) return;
    this.beds.takeReadings(readings);
    this.readings$.next(readings);
  }

  tellSegment(segment: Segment): void {
    if (this.beds.isMonitored(segment)) this.segments$.next(segment);
  }

  onApplicationShutdown(): void {
    for (const subject of [this.segments$, this.readings$, this.interest$]) subject.complete();
  }
}
