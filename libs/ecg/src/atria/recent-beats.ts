import type { BeatEvent } from '@wardbeat/protocol';
import { ANALYSIS_RATE_HZ, type Beat, HISTORY_SAMPLES } from '../ticks';

export const MAX_RECENT_BEATS = 16;
/** Older beats have left the leads' rings. */
const OLDEST_S = HISTORY_SAMPLES / ANALYSIS_RATE_HZ - 1.5;

/** What a survey of the atria needs of a beat. The event itself belongs to the listener once it is emitted. */
export interface PastBeat extends Pick<BeatEvent, 't' | 'class' | 'rr'> {
  readonly isPaced: boolean;
  readonly hasPr: boolean;
  readonly quality: number;
}

type Slot = { -readonly [Field in keyof PastBeat]: PastBeat[Field] };

const emptySlot = (): Slot => ({
  t: NaN,
  class: 'Q',
  rr: null,
  isPaced: false,
  hasPr: false,
  quality: NaN,
});

/** The latest beats, oldest first. Their objects are used again, which spares the garbage collector. */
export class RecentBeats {
  private readonly slots: Slot[] = [];

  get all(): readonly PastBeat[] {
    return this.slots;
  }

  add({ event, quality }: Beat): void {
    const { slots } = this;
    const slot = slots.length === MAX_RECENT_BEATS ? (slots.shift() as Slot) : emptySlot();
    slot.t = event.t;
    slot.class = event.class;
    slot.rr = event.rr;
    slot.isPaced = event.label === 'paced';
    slot.hasPr = event.prMs !== undefined;
    slot.quality = quality;
    slots.push(slot);
  }

  dropStale(nowS: number): void {
    while (this.slots.length > 0 && this.slots[0].t < nowS - OLDEST_S) this.slots.shift();
  }
}
