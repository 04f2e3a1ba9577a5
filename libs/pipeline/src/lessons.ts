import { advanceWith, type BeatTick, type Memo } from '@wardbeat/ecg';
import { type BeatLabel, CLASS_OF_LABEL, type ReviewedBeat } from '@wardbeat/protocol';
import type { MonoTypeOperatorFunction } from 'rxjs';

/** A reviewer's label for a family of beats, which is to hold for the later beats of their shapes. */
export interface Lesson {
  readonly id: string;
  readonly label: BeatLabel;
  /** Whether the beat at this stream time is of the family. One that is in the snapshot needs none. */
  readonly includes?: (timeS: number) => boolean;
}

const REMEMBERED = { shapes: 32, beatsEach: 16 };
/** The newest beats may have come after the family was gathered. */
const TOO_NEW_S = 5;
/** Faster than 100 a minute. */
const FAST_RR_S = 0.6;

/**
 * Gives beats the label that their shape was taught, before rhythms and alarms are made of them. `lessonsNow` gives
 * all that hold, the latest last, and a new list when they change.
 */
export function applyLessons(lessonsNow: () => readonly Lesson[]): MonoTypeOperatorFunction<BeatTick> {
  return advanceWith((first: BeatTick) => new Pupil(first, lessonsNow));
}

class Pupil {
  private lessons: readonly Lesson[] = [];
  /** It is in the snapshot, and so lasts exactly as long as the shapes' ids mean the same. */
  private shapesByLesson = new Map<string, number[]>();
  private readonly timesByShape = new Map<number, number[]>();
  private wasVentricular = false;

  constructor(
    first: BeatTick,
    private readonly lessonsNow: () => readonly Lesson[],
  ) {
    first.memory.join('lessons', this);
  }

  advance(tick: BeatTick): void {
    const { beats } = tick;
    if (this.lessonsNow() !== this.lessons) this.learn(tick);
    for (let index = 0; index < beats.length; index++) {
      const { event, shapeId } = beats[index];
      const isVentricular = event.class === 'V';
      if (this.shapesByLesson.size > 0)
        this.relabel(event, shapeId, beats[index + 1]?.event.t ?? tick.lastQrsS ?? event.t);
      this.wasVentricular = isVentricular;
      this.note(shapeId, event.t);
    }
  }

  remember(memo: Memo): void {
    const known = [...this.shapesByLesson];
    const entries = Array.from({ length: memo.number(known.length) }, (_, index): [string, number[]] => {
      const [id, shapes] = known[index] ?? ['', []];
      return [
        memo.text(id),
        Array.from({ length: memo.number(shapes.length) }, (_, place) => memo.number(shapes[place] ?? 0)),
      ];
    });
    this.shapesByLesson = new Map(entries);
  }

  private learn({ endS, memory }: BeatTick): void {
    this.lessons = this.lessonsNow();
    const entries = this.lessons.map(({ id, includes }): [string, number[]] => [
      id,
      this.shapesByLesson.get(id) ?? (includes ? this.shapesIn(includes, endS) : []),
    ]);
    this.shapesByLesson = new Map(entries);
    memory.hasNews ||= entries.length > 0;
  }

  /** Those of whose latest beats most are of the family. */
  private shapesIn(includes: (timeS: number) => boolean, nowS: number): number[] {
    return [...this.timesByShape].flatMap(([shapeId, timesS]) => {
      const members = timesS.filter(includes).length;
      const strangers = timesS.filter((timeS) => timeS < nowS - TOO_NEW_S && !includes(timeS)).length;
      return members > strangers ? shapeId : [];
    });
  }

  /** No lesson takes a beat out of a fast ventricular run, so none can hide a tachycardia. */
  private relabel(event: ReviewedBeat, shapeId: number, nextS: number): void {
    const label = this.lessons.findLast(({ id }) => this.shapesByLesson.get(id)?.includes(shapeId))?.label;
    // An S beat is known by its time, whatever its shape, and a shape that is not known says nothing.
    if (label === undefined || label === event.label || label === 'apb' || label === 'unknown') return;
    if (event.class === 'S' && CLASS_OF_LABEL[label] === 'N') return;
    const isInFastRun =
      (nextS > event.t && nextS - event.t < FAST_RR_S) ||
      (this.wasVentricular && (event.rr ?? 0) < FAST_RR_S);
    if (event.class === 'V' && isInFastRun) return;
    Object.assign(event, {
      class: CLASS_OF_LABEL[label],
      label,
      original: { class: event.class, label: event.label },
    });
  }

  private note(shapeId: number, timeS: number): void {
    const { timesByShape } = this;
    const timesS = timesByShape.get(shapeId);
    if (timesS) {
      if (timesS.push(timeS) > REMEMBERED.beatsEach) timesS.shift();
    } else if (shapeId >= 0 && timesByShape.set(shapeId, [timeS]).size > REMEMBERED.shapes) {
      const lastS = ([, times]: [number, number[]]): number => times[times.length - 1];
      timesByShape.delete(
        [...timesByShape].reduce((oldest, each) => (lastS(each) < lastS(oldest) ? each : oldest))[0],
      );
    }
  }
}
