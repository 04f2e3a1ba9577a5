import type { Complex } from '../detection/complex';
import { levelOf } from '../detection/peak-finder';
import { Floats } from '../kernels/arena';
import { type Address, kernels, results } from '../kernels/kernels';
import { FLOAT_BYTES, QRS_END, QRS_START, WAVE_LENGTH } from '../kernels/layout';
import { LikenessSlot } from '../kernels/result-slots';
import type { FeatureRow } from '../model/feature-row';
import { rateFor, TINY, toward } from '../numbers';
import { weigh } from '../shapes/lead-pair';
import { fitTo, loadComplex } from '../shapes/shape-matcher';
import type { Channel } from '../signal/channel';
import { forEachKept, type Memo } from '../snapshot/memo';
import { Outline } from './outline';
import type { ShapeProfile } from './shape-profile';
import { FIRST_WAVE, SECOND_WAVE } from './waveform';

/** From this correlation with the dominant shape, a beat counts as conducted in the timing and P statistics. */
const CONDUCTED_MATCH = 0.85;
/** In noise the dominant beats match less well themselves; this much less than they do still counts. */
const CONDUCTED_LEEWAY = 0.1;

const SCATTER_MEMORY_BEATS = 12;
/** Even a spotless signal is allowed to differ by this share of the QRS complex. */
const LEAST_SCATTER = 0.005;

// Scratch space is shared by all patients: that keeps it in the processor's cache.
const OTHER_WAVE = new Floats(WAVE_LENGTH).at;
const outline = new Outline();

/** By how much the conducted beats of one lead differ from their mean: the yardstick for other beats. */
class Scatter {
  qrsMv = 0;
  tWaveMv = 0;
  private count = 0;

  learn(qrsMv: number, tWaveMv: number): void {
    const rate = rateFor(++this.count, SCATTER_MEMORY_BEATS);
    this.qrsMv = toward(this.qrsMv, qrsMv, rate);
    this.tWaveMv = toward(this.tWaveMv, tWaveMv, rate);
  }

  remember(memo: Memo): void {
    this.qrsMv = memo.number(this.qrsMv);
    this.tWaveMv = memo.number(this.tWaveMv);
    this.count = memo.number(this.count);
  }
}

/** Compares the form of each beat, and of its shape, with the patient's dominant beat. */
export class Morphology {
  /** Of the latest beat: its correlation with the dominant shape, and its size on the first lead. */
  match = 1;
  amplitudeMv = 0;
  private usualMatch = 1;
  private readonly scatters: Scatter[] = [];

  get isConducted(): boolean {
    return this.match >= Math.min(CONDUCTED_MATCH, this.usualMatch - CONDUCTED_LEEWAY);
  }

  /** Reads the beat's waveforms, and if it `learns`, adds them to the mean waves of its shape. */
  read(
    { centre, leads }: Complex,
    profile: ShapeProfile,
    everyLead: readonly Channel[],
    learns: boolean,
  ): void {
    for (const lead of everyLead) {
      if (lead.weight === 0 && lead !== leads.first && lead !== leads.second) continue;
      const wave = lead === leads.first ? FIRST_WAVE : lead === leads.second ? SECOND_WAVE : OTHER_WAVE;
      kernels.readWaveform(lead.at, centre, wave);
      const mean = profile.waveOn(lead);
      if (learns || mean.count === 0) mean.learn(wave);
    }
  }

  /** Follows `read` for the same beat, and leaves its waveforms lined up with the dominant shape. */
  describe(complex: Complex, profile: ShapeProfile, dominant: ShapeProfile, row: FeatureRow): void {
    const { leads, centre } = complex;
    const lastMatch = this.match;
    let shift = 0;
    if (profile === dominant) {
      this.match = profile.shape.count > 1 ? complex.match : 1;
      this.usualMatch = toward(this.usualMatch, this.match, 1 / SCATTER_MEMORY_BEATS);
    } else {
      loadComplex(leads, centre);
      ({ match: this.match, shift } = fitTo(dominant.shape, leads));
    }
    const widthMs = profile.widthMs(leads);
    const dominantWidthMs = dominant.widthMs(leads);
    row.startGroup('form');
    row.put('match', this.match);
    row.put('mismatchOverUsual', (1.01 - this.match) / (1.01 - this.usualMatch));
    row.put('usualMatch', this.usualMatch);
    row.put('lastMatch', lastMatch);
    row.put('ownMatch', complex.match);
    row.put('shapeWidthMs', widthMs);
    row.put('shapeWidening', widthMs / (dominantWidthMs + TINY));
    row.put('dominantWidthMs', dominantWidthMs);
    row.put('firstShare', leads.firstShare);
    row.put('noise', weigh(leads, noiseOf(leads.first), noiseOf(leads.second)));

    const from = row.count;
    row.startGroup('first');
    this.describeLead(leads.first, FIRST_WAVE, centre, shift, profile, dominant, row);
    this.amplitudeMv = outline.amplitudeMv;
    if (leads.second === leads.first) {
      row.repeatAs('second', from);
    } else {
      row.startGroup('second');
      this.describeLead(leads.second, SECOND_WAVE, centre, shift, profile, dominant, row);
    }
  }

  remember(memo: Memo): void {
    this.usualMatch = memo.number(this.usualMatch);
    forEachKept(memo, this.scatters, (index) => (this.scatters[index] ??= new Scatter()).remember(memo));
  }

  private describeLead(
    lead: Channel,
    wave: Address,
    centre: number,
    shift: number,
    profile: ShapeProfile,
    dominant: ShapeProfile,
    row: FeatureRow,
  ): void {
    const own = profile.waveOn(lead);
    const usual = dominant.waveOn(lead).count > 0 ? dominant.waveOn(lead) : own;
    outline.measure(wave);
    row.put('durationMs', outline.durationMs);
    row.put('bluntnessMs', outline.bluntnessMs);
    row.put('slownessMs', outline.slownessMs);
    row.put('discordance', outline.discordance);
    row.put('spike', kernels.spikeOf(lead.at, centre) / outline.amplitudeMv);
    row.put('size', outline.amplitudeMv / usual.amplitudeMv);
    row.put('widening', outline.widthMs / (usual.widthMs + TINY));
    row.put('slowing', outline.slownessMs / (usual.slownessMs + TINY));
    row.put('extraRiseMs', outline.riseMs - usual.riseMs);
    row.put('shapeSlownessMs', own.slownessMs);
    row.put('shapeSlowing', own.slownessMs / (usual.slownessMs + TINY));
    row.put('shapeExtraMs', own.durationMs - usual.durationMs);
    row.put('shapeDiscordance', own.discordance);
    row.put('shapeDistance', own === usual ? 0 : shiftedDistance(own.at, usual.at, shift));
    row.put('noise', noiseOf(lead));

    if (shift !== 0) kernels.readWaveform(lead.at, centre + shift, wave);
    const scatter = (this.scatters[lead.index] ??= new Scatter());
    const leewayMv = LEAST_SCATTER * usual.amplitudeMv;
    const qrsMv = kernels.compareWaves(wave, usual.at, QRS_START, QRS_END);
    row.put('correlation', results[LikenessSlot.Correlation]);
    row.put('distance', results[LikenessSlot.Distance]);
    row.put('oddness', qrsMv / (scatter.qrsMv + leewayMv));
    const tWaveMv = kernels.compareWaves(wave, usual.at, QRS_END, WAVE_LENGTH);
    row.put('tWaveCorrelation', results[LikenessSlot.Correlation]);
    row.put('tWaveChange', tWaveMv / usual.amplitudeMv);
    row.put('tWaveOddness', tWaveMv / (scatter.tWaveMv + leewayMv));
    if (this.isConducted) scatter.learn(qrsMv, tWaveMv);
  }
}

function shiftedDistance(wave: Address, usual: Address, shiftSamples: number): number {
  kernels.compareWaves(wave + Math.round(shiftSamples / 2) * FLOAT_BYTES, usual, QRS_START, QRS_END);
  return results[LikenessSlot.Distance];
}

function noiseOf(lead: Channel): number {
  return lead.floor / levelOf(lead);
}
