import type { FeatureRow } from '../model/feature-row';
import { clamp, rateFor, toward } from '../numbers';
import type { Memo } from '../snapshot/memo';
import { Paroxysm } from './paroxysm';

const HISTORY_BEATS = 32;
const RECENT_BEATS = 6;
const DEFAULT_RR_S = 0.8;

/** Two intervals within this share of each other are steady. */
const STEADY = 0.06;

/** An interval below this share of the sinus interval starts a run of early beats. */
const EARLY = 0.85;

/** A run that lasts this long has become the patient's rhythm. */
const LONGEST_RUN_BEATS = 200;

/** How far an interval pulls the sinus interval. The small pulls find the way back from a wrong start. */
const PULL = { plain: 0.3, other: 0.06, early: 0.02 };
/** It pulls no harder than one that is this share longer or shorter. */
const MAX_PULL = 0.3;

const SHORT_QUANTILE = 0.15;
const LONG_QUANTILE = 0.88;

/** A change between intervals counts up to this share of one. The typical change moves by this factor a beat. */
const MAX_CHANGE = 0.25;
const TYPICAL_CHANGE_STEP = 1.1;
/** The resolution of an interval, as a share of it. */
const GRAIN = 0.005;

const SHORT_MEMORY_BEATS = 8;
const LONG_MEMORY_BEATS = 40;

/** The recent intervals between beats, and what they say about the next one. */
export class RrHistory {
  readonly paroxysm = new Paroxysm();
  /** The newest first. */
  private readonly recent = new Float64Array(RECENT_BEATS).fill(DEFAULT_RR_S);
  private readonly ring = new Float64Array(HISTORY_BEATS);
  private readonly sorted = new Float64Array(HISTORY_BEATS).fill(DEFAULT_RR_S);
  private count = 0;
  /** The interval between conducted beats that are neither early nor after an early one. */
  sinusS = DEFAULT_RR_S;
  /** How many early beats have come in a row, and how abruptly they began. */
  private runLength = 0;
  private runOnset = 1;
  /** Between conducted beats: the share of steady intervals, and the mean change. */
  private steadyLately = 0.5;
  private steadyLong = 0.5;
  private jitter = 0.05;
  private typicalChange = 0.03;
  /** The share of intervals that repeat the second or third before them, as in bigeminy and trigeminy. */
  private patterned = 0.5;
  private conductedCount = 0;
  private conductedInARow = 0;

  get medianS(): number {
    return this.quantileS(0.5);
  }

  quantileS(share: number): number {
    return this.sorted[Math.floor(share * Math.min(this.count, HISTORY_BEATS))];
  }

  /** Describes an interval against those before it. */
  describe(rrS: number, row: FeatureRow): void {
    const { recent, sinusS, medianS } = this;
    const localS = (recent[0] + recent[1] + recent[2] + recent[3] + recent[4] + recent[5]) / RECENT_BEATS;
    const nearestS = middleOf(recent[0], recent[1], recent[2]);
    row.startGroup('rr');
    row.put('seconds', rrS);
    row.put('overSinus', rrS / sinusS);
    row.put('overMedian', rrS / medianS);
    row.put('overLocal', rrS / localS);
    row.put('overNearest', rrS / nearestS);
    row.put('overLast', rrS / recent[0]);
    row.put('overLong', rrS / this.quantileS(LONG_QUANTILE));
    row.put('overShort', rrS / this.quantileS(SHORT_QUANTILE));
    row.put('surprise', (rrS / nearestS - 1) / (this.typicalChange + GRAIN));
    row.put('sinusSurprise', (rrS / sinusS - 1) / (this.typicalChange + GRAIN));
    row.put('lastOverSinus', recent[0] / sinusS);
    row.put('lastOverItsLast', recent[0] / recent[1]);
    row.put('runLength', this.runLength);
    row.put('runOnset', this.runLength > 0 ? this.runOnset : 1);
    row.startGroup('rhythm');
    row.put('sinusS', sinusS);
    row.put('steadyLately', this.steadyLately);
    row.put('steadyLong', this.steadyLong);
    row.put('jitter', this.jitter);
    row.put('patterned', this.patterned);
    row.put('spread', (this.quantileS(0.75) - this.quantileS(0.25)) / medianS);
    row.put('longOverMedian', this.quantileS(LONG_QUANTILE) / medianS);
    this.paroxysm.describe(rrS, row);
  }

  /** `isConducted` says that the beat which ends the interval looks like the dominant one. */
  add(rrS: number, isConducted: boolean): void {
    const { recent, sorted } = this;
    if (this.count++ === 0) {
      recent.fill(rrS);
      this.sinusS = rrS;
    }
    this.conductedInARow = isConducted ? this.conductedInARow + 1 : 0;
    if (this.count > SHORT_MEMORY_BEATS) this.paroxysm.add(rrS, this.sinusS, this.steadyLong);
    this.followSinus(rrS);
    if (this.conductedInARow >= 3) this.followRegularity(rrS);

    let place = Math.min(this.count, HISTORY_BEATS) - 1;
    if (this.count > HISTORY_BEATS) {
      const oldestS = this.ring[this.count % HISTORY_BEATS];
      for (let index = 0; index < place; index++)
        if (sorted[index] >= oldestS) sorted[index] = sorted[index + 1];
    }
    for (; place > 0 && sorted[place - 1] > rrS; place--) sorted[place] = sorted[place - 1];
    sorted[place] = rrS;
    for (let index = RECENT_BEATS - 1; index > 0; index--) recent[index] = recent[index - 1];
    this.ring[this.count % HISTORY_BEATS] = rrS;
    recent[0] = rrS;
  }

  remember(memo: Memo): void {
    this.paroxysm.remember(memo);
    for (const intervalsS of [this.recent, this.ring, this.sorted]) memo.array(intervalsS);
    this.count = memo.number(this.count);
    this.sinusS = memo.number(this.sinusS);
    this.runLength = memo.number(this.runLength);
    this.runOnset = memo.number(this.runOnset);
    this.steadyLately = memo.number(this.steadyLately);
    this.steadyLong = memo.number(this.steadyLong);
    this.jitter = memo.number(this.jitter);
    this.typicalChange = memo.number(this.typicalChange);
    this.patterned = memo.number(this.patterned);
    this.conductedCount = memo.number(this.conductedCount);
  }

  private followSinus(rrS: number): void {
    const ratio = rrS / this.sinusS;
    const wasEarly = this.runLength > 0;
    this.runLength = ratio < EARLY && this.runLength < LONGEST_RUN_BEATS ? this.runLength + 1 : 0;
    if (this.runLength === 1) this.runOnset = rrS / this.recent[0];
    const isPlain = this.runLength === 0 && !wasEarly && this.conductedInARow >= 2;

    const rate = Math.max(
      isPlain ? PULL.plain : this.runLength > 0 ? PULL.early : PULL.other,
      1 / this.count,
    );
    this.sinusS *= toward(1, clamp(ratio, 1 - MAX_PULL, 1 + MAX_PULL), rate);
  }

  private followRegularity(rrS: number): void {
    const { recent } = this;
    const change = Math.abs(rrS - recent[0]) / rrS;
    const patternChange = Math.min(Math.abs(rrS - recent[1]), Math.abs(rrS - recent[2])) / rrS;
    const longRate = rateFor(++this.conductedCount + 1, LONG_MEMORY_BEATS);
    const shortRate = rateFor(this.conductedCount + 1, SHORT_MEMORY_BEATS);
    this.steadyLately = toward(this.steadyLately, Number(change < STEADY), shortRate);
    this.steadyLong = toward(this.steadyLong, Number(change < STEADY), longRate);
    this.patterned = toward(this.patterned, Number(patternChange < STEADY / 2), longRate);
    this.jitter = toward(this.jitter, Math.min(change, MAX_CHANGE), shortRate / 2);
    // Equal steps up and down settle on the median.
    const step = change > this.typicalChange ? TYPICAL_CHANGE_STEP : 1 / TYPICAL_CHANGE_STEP;
    this.typicalChange = clamp(this.typicalChange * step, GRAIN, 2 * MAX_CHANGE);
  }
}

function middleOf(a: number, b: number, c: number): number {
  return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
}
