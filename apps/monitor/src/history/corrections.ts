import { Injectable } from '@nestjs/common';
import { DAY_MS } from '@wardbeat/display';
import {
  CLASS_OF_LABEL,
  type Correction,
  type BeatLabel,
  InputError,
  type NewCorrection,
  type ReviewedBeat,
} from '@wardbeat/protocol';
import { allOf } from '../signal/merge-rows';
import { SignalHistory } from '../signal/signal-history';
import { RemarkStore, timesIn } from '../store/remark-store';
import type { Stay } from '../store/segments/segment';
import type { TimeRange } from '../store/time-range';
import { familyOf } from './shape-family';

/** Another analysis of the same signal dates a beat within this. No two beats are as close as twice that. */
const SAME_BEAT_MS = 75;
/** A correction must fit one entry of a cluster's journal. */
const MAX_FAMILY_BEATS = 150_000;

/** The latest label of each corrected beat, by its time in units of `SAME_BEAT_MS`. */
type Labels = Map<number, { t: number; label: BeatLabel; order: number }>;

/** A stay's beats as reviewers have corrected them. The stored beats never change. */
@Injectable()
export class Corrections {
  /** A review reads many pages of one stay. */
  private latest = { ids: '', labels: new Map() as Labels };

  constructor(
    private readonly signals: SignalHistory,
    private readonly remarks: RemarkStore,
  ) {}

  async *beats(stay: Stay, range: TimeRange): AsyncGenerator<ReviewedBeat> {
    const corrections = this.remarks.list(stay, 'correction');
    const labels = this.labelsOf(stay, corrections);
    const taught = new Set(corrections.flatMap(({ label, family }) => (family ? label : [])));
    for await (const stored of this.signals.beats(stay, range)) {
      const beat: ReviewedBeat = stored;
      // A live bed's later beats are stored as they were taught, and go back when that is undone.
      const standing =
        beat.original && !taught.has(beat.label) ? relabelled(beat, beat.original.label) : beat;
      yield labels.size > 0 ? corrected(standing, labels) : standing;
    }
  }

  /** The beat that a correction means, and the `content` to store with it. */
  async resolve(stay: Stay, { t, label, family }: NewCorrection): Promise<{ t: number; stepsMs: number[] }> {
    const [beat] = await allOf(this.beats(stay, { from: t - SAME_BEAT_MS, to: t + SAME_BEAT_MS + 1 }));
    if (!beat) throw new InputError(`t must be the time of a beat: none is within ${SAME_BEAT_MS} ms of it`);
    const timesMs = family ? await this.familyTimes(stay, beat, label) : [beat.t];
    return { t: beat.t, stepsMs: timesMs.map((timeMs, index) => timeMs - (timesMs[index - 1] ?? 0)) };
  }

  private async familyTimes(stay: Stay, example: ReviewedBeat, label: BeatLabel): Promise<number[]> {
    const signal = {
      waveform: (range: TimeRange) => this.signals.waveform(stay, range),
      beats: (range: TimeRange) => allOf(this.beats(stay, range)),
    };
    const family = await familyOf(signal, example.t, { from: example.t - DAY_MS, to: example.t + DAY_MS });
    if (!family)
      throw new InputError('The waveform of this beat is not stored whole, so its shape is not known.');
    // An atrial premature beat has the normal shape, and is known by its time.
    const sparesS = CLASS_OF_LABEL[label] === 'N' && example.class !== 'S';
    return family
      .flatMap((beat) => (sparesS && beat.class === 'S' ? [] : beat.t))
      .sort((a, b) => Math.abs(a - example.t) - Math.abs(b - example.t))
      .slice(0, MAX_FAMILY_BEATS)
      .sort((a, b) => a - b);
  }

  private labelsOf(stay: Stay, corrections: readonly Correction[]): Labels {
    const ids = corrections.map(({ id }) => id).join();
    if (ids === '') return new Map();
    if (ids === this.latest.ids) return this.latest.labels;
    const labels: Labels = new Map();
    corrections.forEach(({ id, label }, order) => {
      for (const t of timesIn(this.remarks.find(stay, 'correction', id) ?? { content: [] }))
        labels.set(Math.round(t / SAME_BEAT_MS), { t, label, order });
    });
    this.latest = { ids, labels };
    return labels;
  }
}

function corrected(beat: ReviewedBeat, labels: Labels): ReviewedBeat {
  const [correction] = [-1, 0, 1]
    .flatMap((offset) => labels.get(Math.round(beat.t / SAME_BEAT_MS) + offset) ?? [])
    .filter(({ t }) => Math.abs(t - beat.t) <= SAME_BEAT_MS)
    .sort((a, b) => b.order - a.order);
  return correction ? relabelled(beat, correction.label) : beat;
}

function relabelled({ original, ...beat }: ReviewedBeat, label: BeatLabel): ReviewedBeat {
  const own = original ?? { class: beat.class, label: beat.label };
  return label === own.label
    ? { ...beat, ...own }
    : { ...beat, class: CLASS_OF_LABEL[label], label, original: own };
}
