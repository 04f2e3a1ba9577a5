import {
  type AnalysisEvent,
  InputError,
  isWholeMicrovolts,
  MICROVOLTS_PER_MV,
  type SampleBlock,
} from '@wardbeat/protocol';

/** Samples without a gap, from `t` to `endMs` in epoch milliseconds. */
export type TimedRun = Omit<SampleBlock, 'startS'> & { readonly t: number; readonly endMs: number };

/** A time range of one bed. Times are epoch milliseconds. */
export interface History {
  /** Such as `icu/3`. */
  bed: string;
  /** Free text about the patient. */
  label: string;
  events: readonly AnalysisEvent[];
  /** Oldest first. It is read twice, so that a day of samples never has to be in memory. */
  runs(): AsyncIterable<TimedRun>;
}

export interface ExportedFile {
  name: string;
  mediaType: string;
  /** Where a format has several files, read them in their order. */
  content(): AsyncIterable<Uint8Array | string>;
}

/** Samples on the excerpt's own grid: one array for each of its leads. */
export interface Piece {
  firstSample: number;
  t: number;
  samplesMv: Float32Array[];
}

export interface Lead {
  name: string;
  peakMv: number;
  /** Every sample is a whole number of microvolts that 16 bits can hold. */
  fitsMicrovolts: boolean;
}

export const MAX_16_BIT_COUNT = 2 ** 15 - 1;
export const MICROVOLT_RANGE_MV = MAX_16_BIT_COUNT / MICROVOLTS_PER_MV;

const GAP_PIECE_SAMPLES = 8192;

/**
 * A history laid on one grid of samples, as file formats need it. Runs that follow each other are joined
 * sample by sample, even where the device's clock drifts, and a gap keeps its length.
 */
export class Excerpt {
  readonly leads: Lead[] = [];
  rateHz = NaN;
  sampleCount = 0;
  /** Where each run went. */
  private readonly places: { t: number; endMs: number; firstSample: number; length: number }[] = [];

  private constructor(readonly history: History) {}

  /** Null when the history has no samples. */
  static async of(history: History): Promise<Excerpt | null> {
    const excerpt = new Excerpt(history);
    for await (const run of history.runs()) excerpt.place(run);
    return excerpt.sampleCount > 0 ? excerpt : null;
  }

  get startMs(): number {
    return this.places[0].t;
  }

  get endMs(): number {
    return this.places[this.places.length - 1].endMs;
  }

  /** Such as `icu_3_20260301T120000Z`. A WFDB record's name may hold nothing else. */
  get name(): string {
    const start = new Date(this.startMs).toISOString().replace(/[-:]|\.\d+/g, '');
    return `${this.history.bed.replace(/\W/g, '_')}_${start}`;
  }

  /** The events in order, with `t` in seconds on the grid. One from before the start counts from there. */
  get events(): AnalysisEvent[] {
    let index = 0;
    return this.history.events
      .toSorted((a, b) => a.t - b.t)
      .map((event) => {
        while (this.places[index + 1]?.t <= event.t) index++;
        const { t, endMs, firstSample, length } = this.places[index];
        const intoRun =
          event.t < endMs ? (length * (event.t - t)) / (endMs - t) : length + this.samplesIn(event.t - endMs);
        const sample = Math.min(Math.max(0, Math.round(firstSample + intoRun)), this.sampleCount - 1);
        return { ...event, t: sample / this.rateHz };
      });
  }

  get gaps(): { firstSample: number; length: number }[] {
    return this.places.slice(1).flatMap((place, index) => {
      const firstSample = this.places[index].firstSample + this.places[index].length;
      return place.firstSample > firstSample ? { firstSample, length: place.firstSample - firstSample } : [];
    });
  }

  /** The stored samples, with the gaps left out. A lead that a run lacks is NaN. */
  async *pieces(): AsyncIterable<Piece> {
    // The store may have grown or been pruned since the first reading, which alone decides what goes where.
    const unfilled = new Map(this.places.map((place) => [place.t, place]));
    for await (const run of this.history.runs()) {
      const place = unfilled.get(run.t);
      if (!place || place.length > run.samplesMv[0].length) continue;
      unfilled.delete(run.t);
      const samplesMv = this.leads.map(
        ({ name }) =>
          run.samplesMv[run.leads.indexOf(name)]?.subarray(0, place.length) ?? missing(place.length),
      );
      yield { firstSample: place.firstSample, t: run.t, samplesMv };
    }
  }

  /** Every sample from `first` up to `end`, which may lie outside the excerpt, with NaN in the gaps. */
  async *filledPieces(end = this.sampleCount, first = 0): AsyncIterable<Float32Array[]> {
    let next = first;
    for await (const { firstSample, samplesMv } of this.pieces()) {
      yield* this.gapPieces(firstSample - next);
      yield samplesMv;
      next = firstSample + samplesMv[0].length;
    }
    yield* this.gapPieces(end - next);
  }

  private *gapPieces(length: number): Iterable<Float32Array[]> {
    for (let rest = length; rest > 0; rest -= GAP_PIECE_SAMPLES) {
      yield this.leads.map(() => missing(Math.min(rest, GAP_PIECE_SAMPLES)));
    }
  }

  private place({ t, endMs, rateHz, leads, samplesMv }: TimedRun): void {
    const previous = this.places.at(-1);
    if (previous && t <= previous.t) return;
    if (previous && rateHz !== this.rateHz) {
      throw new InputError(
        `the sampling rate changes from ${this.rateHz} to ${rateHz} Hz at ${new Date(t).toISOString()}; ` +
          'export the time before and the time after separately',
      );
    }
    this.rateHz = rateHz;
    if (previous && t > previous.endMs)
      this.sampleCount += Math.max(1, Math.round(this.samplesIn(t - previous.endMs)));
    this.places.push({ t, endMs, firstSample: this.sampleCount, length: samplesMv[0].length });
    this.sampleCount += samplesMv[0].length;
    leads.forEach((name, index) => this.measure(name, samplesMv[index]));
  }

  private measure(name: string, samplesMv: Float32Array): void {
    let lead = this.leads.find((known) => known.name === name);
    if (!lead) this.leads.push((lead = { name, peakMv: 0, fitsMicrovolts: true }));
    for (const sampleMv of samplesMv) {
      if (Number.isNaN(sampleMv)) continue;
      lead.peakMv = Math.max(lead.peakMv, Math.abs(sampleMv));
      lead.fitsMicrovolts &&= lead.peakMv <= MICROVOLT_RANGE_MV && isWholeMicrovolts(sampleMv);
    }
  }

  private samplesIn(durationMs: number): number {
    return (durationMs * this.rateHz) / 1000;
  }
}

/** For formats in which a line break or control character would end the field. */
export function onOneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ').trim();
}

function missing(length: number): Float32Array {
  return new Float32Array(length).fill(NaN);
}
