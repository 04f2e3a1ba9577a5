import { BEAT_CLASSES, type BeatClass } from '@wardbeat/protocol';
import type { Beat } from '../ticks';

/** More than any alarm limit can ask for. */
const LINKED_BEATS = 48;
const RING_BEATS = 64;

const VENTRICULAR = BEAT_CLASSES.indexOf('V');

enum Field {
  Time,
  /** The number of the first of the unbroken beats that lead up to this one. */
  ChainStart,
  Class,
  OwnClass,
  ShapeId,
  Quality,
  PWaveMatch,
  Doubt,
  GapDoubt,
  Count,
}

/**
 * The latest beats, numbered from 0. They are kept as rows of numbers: objects that live for a minute would
 * be scattered over the heap, and those of thousands of beds would keep the garbage collector busy.
 */
export class BeatHistory {
  private readonly rows = new Float64Array(RING_BEATS * Field.Count);
  private isCut = true;
  count = 0;

  add({ event, shapeId, quality, pWaveMatch, doubt, gapDoubt }: Beat, beatClass: BeatClass): RhythmBeat {
    const { rows } = this;
    const number = this.count++;
    const row = (number & (RING_BEATS - 1)) * Field.Count;
    rows[row + Field.Time] = event.t;
    rows[row + Field.ChainStart] =
      this.isCut || event.rr === null ? number : this.read(number - 1, Field.ChainStart);
    rows[row + Field.Class] = BEAT_CLASSES.indexOf(beatClass);
    rows[row + Field.OwnClass] = BEAT_CLASSES.indexOf(event.class);
    rows[row + Field.ShapeId] = shapeId;
    rows[row + Field.Quality] = quality;
    rows[row + Field.PWaveMatch] = pWaveMatch;
    rows[row + Field.Doubt] = doubt;
    rows[row + Field.GapDoubt] = gapDoubt;
    this.isCut = false;
    return new RhythmBeat(this, number);
  }

  /** Beats may have been missed since the latest one. */
  cut(): void {
    this.isCut = true;
  }

  timeOf(number: number): number {
    return this.read(number, Field.Time);
  }

  /** How many unbroken beats lead up to one, as far as they are remembered. */
  linkedBefore(number: number): number {
    return number - Math.max(this.read(number, Field.ChainStart), this.count - 1 - LINKED_BEATS);
  }

  isVentricular(number: number): boolean {
    return this.read(number, Field.Class) === VENTRICULAR;
  }

  /** 0 after a stretch that could not be read. */
  intervalBeforeS(number: number): number {
    return this.linkedBefore(number) > 0 ? this.timeOf(number) - this.timeOf(number - 1) : 0;
  }

  qualityOf(number: number): number {
    return this.read(number, Field.Quality);
  }

  pWaveMatchOf(number: number): number {
    return this.read(number, Field.PWaveMatch);
  }

  read(number: number, field: Field): number {
    return this.rows[(number & (RING_BEATS - 1)) * Field.Count + field];
  }
}

/** A beat from readable signal. It is a view of its history, so it holds for the next few dozen beats only. */
export class RhythmBeat {
  constructor(
    readonly history: BeatHistory,
    readonly number: number,
  ) {}

  get t(): number {
    return this.history.timeOf(this.number);
  }

  /** That which the classifier gave it, unless a ventricular run around the beat says otherwise. */
  get class(): BeatClass {
    return BEAT_CLASSES[this.history.read(this.number, Field.Class)];
  }

  get ownClass(): BeatClass {
    return BEAT_CLASSES[this.history.read(this.number, Field.OwnClass)];
  }

  get shapeId(): number {
    return this.history.read(this.number, Field.ShapeId);
  }

  /** Null after a stretch that could not be read, and at the far end of the history. */
  get previous(): RhythmBeat | null {
    return this.before(1);
  }

  /** Null where `previous` is. */
  get rr(): number | null {
    const { history, number } = this;
    return history.linkedBefore(number) > 0 ? history.timeOf(number) - history.timeOf(number - 1) : null;
  }

  /** How many of the `count` beats that end with this one are to be expected to be noise. */
  doubtIn(count: number): number {
    return this.sumOf(Field.Doubt, count);
  }

  /** How many beats are to be expected among what was dropped from the `count` intervals that end with this one. */
  gapDoubtIn(count: number): number {
    return this.sumOf(Field.GapDoubt, count);
  }

  /** The beat that came `count` unbroken beats earlier, if there is one. */
  before(count: number): RhythmBeat | null {
    const { history, number } = this;
    return history.linkedBefore(number) >= count ? new RhythmBeat(history, number - count) : null;
  }

  private sumOf(field: Field, count: number): number {
    const { history, number } = this;
    let sum = 0;
    for (let back = Math.min(count - 1, history.linkedBefore(number)); back >= 0; back--) {
      sum += history.read(number - back, field);
    }
    return sum;
  }
}
