import { AGREEMENT_MS } from '@wardbeat/devices';
import { areSameLeads, type Frame } from '@wardbeat/protocol';
import type { WaveformRun } from '../store/segments/waveform-codec';

/** A frame may reach past the end of what is stored. Fewer samples than this could then be equal by chance. */
const TELLING_SAMPLES = 16;

/** An excerpt of a stay's stored waveform, in which frames are looked for by their samples. */
export class StoredSignal {
  private readonly stretches: Stretch[];

  constructor(runs: readonly WaveformRun[]) {
    const groups: WaveformRun[][] = [];
    runs.forEach((run, index) => {
      if (index > 0 && run.t === runs[index - 1].endMs && isAlike(run, runs[index - 1]))
        groups[groups.length - 1].push(run);
      else groups.push([run]);
    });
    this.stretches = groups.map((group) => new Stretch(group));
  }

  /** When the frame's first sample is stored, if that is about at `nearMs`. */
  findNear(frame: Frame, nearMs: number): number | undefined {
    const reach = Math.ceil((AGREEMENT_MS * frame.rateHz) / 1000);
    const places = this.stretchesLike(frame).map((stretch) => {
      const index = stretch.indexAt(nearMs);
      // Where the time itself says that little is stored, less has to do.
      const needed = Math.min(TELLING_SAMPLES, stretch.overlap(frame, index));
      return { stretch, index, needed };
    });
    for (let step = 0; step <= 2 * reach; step++) {
      const shift = step % 2 === 0 ? step / 2 : -(step + 1) / 2;
      for (const { stretch, index, needed } of places) {
        if (stretch.holds(frame, index + shift, shift === 0 ? needed : TELLING_SAMPLES))
          return stretch.timeAt(index + shift);
      }
    }
    return undefined;
  }

  findAnywhere(frame: Frame): number | undefined {
    for (const stretch of this.stretchesLike(frame)) {
      for (let index = 0; index < stretch.length; index++)
        if (stretch.holds(frame, index, TELLING_SAMPLES)) return stretch.timeAt(index);
    }
    return undefined;
  }

  /** True when nothing is stored of the time that the frame would take, rounding aside. */
  hasRoomFor({ rateHz, samplesMv }: Frame, atMs: number): boolean {
    const endMs = atMs + (1000 * samplesMv[0].length) / rateHz;
    return this.stretches.every((stretch) => stretch.endMs <= atMs + 1 || stretch.startMs >= endMs - 1);
  }

  private stretchesLike(frame: Frame): Stretch[] {
    return this.stretches.filter(({ runs }) => isAlike(runs[0], frame));
  }
}

/** Runs without a gap between them, as one series of samples. */
class Stretch {
  readonly startMs: number;
  readonly endMs: number;
  readonly length: number;
  private readonly firstIndexes: number[];
  private readonly samplesMv: Float32Array[];

  constructor(readonly runs: readonly WaveformRun[]) {
    let length = 0;
    this.firstIndexes = runs.map((run) => (length += lengthOf(run)) - lengthOf(run));
    this.length = length;
    this.startMs = runs[0].t;
    this.endMs = runs[runs.length - 1].endMs;
    this.samplesMv = runs[0].leads.map((_, lead) => {
      const joined = new Float32Array(length);
      runs.forEach((run, at) => joined.set(run.samplesMv[lead], this.firstIndexes[at]));
      return joined;
    });
  }

  /** This and `timeAt` also answer for what lies outside. */
  indexAt(ms: number): number {
    const at = Math.max(
      0,
      this.runs.findLastIndex(({ t }) => t <= ms),
    );
    return this.firstIndexes[at] + Math.round((ms - this.runs[at].t) / sampleMsOf(this.runs[at]));
  }

  timeAt(index: number): number {
    const at = Math.max(
      0,
      this.firstIndexes.findLastIndex((first) => first <= index),
    );
    return this.runs[at].t + (index - this.firstIndexes[at]) * sampleMsOf(this.runs[at]);
  }

  overlap(frame: Frame, index: number): number {
    return Math.min(this.length, index + lengthOf(frame)) - Math.max(0, index);
  }

  /** True when the frame, laid at `index`, has `needed` samples or all its own in the stretch, and none differs. */
  holds(frame: Frame, index: number, needed: number): boolean {
    const count = this.overlap(frame, index);
    if (count < Math.max(1, Math.min(needed, lengthOf(frame)))) return false;
    const first = Math.max(0, index);
    return this.samplesMv.every((storedMv, lead) => {
      const sentMv = frame.samplesMv[lead];
      for (let at = first; at < first + count; at++) {
        const isEqual = storedMv[at] === sentMv[at - index];
        if (!isEqual && !(Number.isNaN(storedMv[at]) && Number.isNaN(sentMv[at - index]))) return false;
      }
      return true;
    });
  }
}

function isAlike(run: WaveformRun, other: WaveformRun | Frame): boolean {
  return run.rateHz === other.rateHz && areSameLeads(run.leads, other.leads);
}

function lengthOf({ samplesMv }: WaveformRun | Frame): number {
  return samplesMv[0].length;
}

function sampleMsOf(run: WaveformRun): number {
  return Math.max(1, run.endMs - run.t) / lengthOf(run);
}
