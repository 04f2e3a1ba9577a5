import { BEAT_LABELS, type BeatLabel } from '@wardbeat/protocol';
import { type Address, kernels } from '../kernels/kernels';
import { ShapePart, WAVE_LENGTH } from '../kernels/layout';
import { rateFor, toward } from '../numbers';
import { type LeadPair, weigh } from '../shapes/lead-pair';
import type { Shape } from '../shapes/shape';
import { forEachKept, type Memo } from '../snapshot/memo';
import { Outline } from './outline';

const WAVE_MEMORY_BEATS = 16;
const HABIT_MEMORY_BEATS = 24;

/** The mean of many beats changes slowly, so its outline is measured only this often. */
const OUTLINE_EVERY_BEATS = 8;

/** The mean beat of a shape on one lead, and its outline. */
export class MeanWave extends Outline {
  count = 0;

  constructor(readonly at: Address) {
    super();
  }

  learn(wave: Address): void {
    kernels.blend(this.at, wave, WAVE_LENGTH, rateFor(++this.count, WAVE_MEMORY_BEATS));
    if (this.count < OUTLINE_EVERY_BEATS || this.count % OUTLINE_EVERY_BEATS === 0) this.measure(this.at);
  }

  /** The wave itself is kept with its shape. */
  remember(memo: Memo): void {
    this.count = memo.number(this.count);
    this.amplitudeMv = memo.number(this.amplitudeMv);
    this.durationMs = memo.number(this.durationMs);
    this.riseMs = memo.number(this.riseMs);
    this.bluntnessMs = memo.number(this.bluntnessMs);
    this.slownessMs = memo.number(this.slownessMs);
    this.widthMs = memo.number(this.widthMs);
    this.discordance = memo.number(this.discordance);
  }
}

/** A running mean of something that the beats of a shape do. */
export class Habit {
  private count = 0;

  constructor(public mean: number) {}

  learn(value: number): number {
    this.mean = toward(this.mean, value, rateFor(++this.count, HABIT_MEMORY_BEATS));
    return this.mean;
  }

  remember(memo: Memo): void {
    this.count = memo.number(this.count);
    this.mean = memo.number(this.mean);
  }
}

/** What the classifier knows about the beats of one shape. */
export class ShapeProfile {
  /** By the index of the lead. */
  private readonly waves: MeanWave[] = [];
  readonly rrS = new Habit(0);
  /** The interval before its beats and the one after, over the patient's usual one. */
  readonly earliness = new Habit(1);
  readonly pause = new Habit(1);
  /** The interval after its beats, over the one before. */
  readonly rebound = new Habit(1);
  readonly followsItself = new Habit(0);
  readonly pWaveMatch = new Habit(0);
  readonly qrsMs = new Habit(0);
  readonly detectorLogOdds = new Habit(0);
  /** The model's own opinions of its beats, as log odds. */
  readonly ventricular = new Habit(0);
  readonly paced = new Habit(0);
  /** Its recent beats that came on time: its claim to be the patient's conducted beat. */
  credit = 0;
  private readonly labelCounts = new Int32Array(BEAT_LABELS.length);

  constructor(readonly shape: Shape) {}

  waveOn(lead: { index: number }): MeanWave {
    return (this.waves[lead.index] ??= new MeanWave(this.shape.partOf(lead) + ShapePart.MeanWave));
  }

  /** A measure of width that is steady on any lead. */
  widthMs(leads: LeadPair): number {
    const first = this.waveOn(leads.first);
    const second = this.waveOn(leads.second);
    const onFirst = (first.count > 0 ? first : second).widthMs;
    return weigh(leads, onFirst, second.count > 0 ? second.widthMs : onFirst);
  }

  countLabel(label: BeatLabel): void {
    this.labelCounts[BEAT_LABELS.indexOf(label)]++;
  }

  get commonestLabel(): BeatLabel {
    return BEAT_LABELS[this.labelCounts.indexOf(Math.max(...this.labelCounts))];
  }

  remember(memo: Memo): void {
    const { rrS, earliness, pause, rebound, followsItself, pWaveMatch, qrsMs } = this;
    for (const habit of [rrS, earliness, pause, rebound, followsItself, pWaveMatch, qrsMs])
      habit.remember(memo);
    for (const opinion of [this.detectorLogOdds, this.ventricular, this.paced]) opinion.remember(memo);
    this.credit = memo.number(this.credit);
    memo.array(this.labelCounts);
    forEachKept(memo, this.waves, (index) => this.waveOn({ index }).remember(memo));
  }
}
