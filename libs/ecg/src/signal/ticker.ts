import {
  areSameLeads,
  blockEndS,
  InputError,
  MAX_RATE_HZ,
  MIN_RATE_HZ,
  type SampleBlock,
} from '@wardbeat/protocol';
import { ANALYSIS_RATE_HZ, HISTORY_SAMPLES, PIECE_SAMPLES, TICK_SAMPLES } from '../kernels/layout';
import { PatientMemory } from '../snapshot/patient-memory';
import type { SnapshotContent } from '../snapshot/snapshot';
import { KnownLeads } from './known-leads';
import { LeadResampler } from './lead-resampler';
import { Step } from './step';

/** A lead-off flag covers the ticks this near to it, as resampling smears its missing samples. */
const LEAD_OFF_REACH_S = 0.05;

/** A jump lands this far inside its gap, so that no stage takes the time that was jumped for live signal. */
const LANDING_SAMPLES = ANALYSIS_RATE_HZ;

/** Absorbs the rounding of a time that lies exactly on a sample. */
const ROUNDING_SAMPLES = 1e-6;

/** Cuts blocks of any size and rate into steps of `TICK_SAMPLES` at the analysis rate. */
export class Ticker {
  private readonly step: Step;
  private readonly known: KnownLeads;
  /** A run is blocks that follow one another with no gap, at one rate and with the same leads. */
  private run: LeadResampler | undefined;
  private leadNames: readonly string[] = [];
  private runRateHz = NaN;
  private runEndS = NaN;
  /** The stream sample at which the tick that is being filled starts, and how much of it is filled. */
  private tickStart = 0;
  private filled = 0;
  private leadOffUntilS = -Infinity;

  constructor(
    private readonly listener: { next(step: Step): void },
    saved?: SnapshotContent,
  ) {
    this.step = new Step(new PatientMemory(saved));
    this.known = new KnownLeads(this.step.arena);
    this.step.memory.join('leads', this.known);
  }

  push(block: SampleBlock): void {
    const length = checkedLength(block);
    if (length === 0) return;
    const run = this.run && this.continues(block) ? this.run : this.startRun(block);
    this.runEndS = blockEndS(block);
    if (block.leadOff) this.leadOffUntilS = this.runEndS + LEAD_OFF_REACH_S;
    for (let from = 0; from < length; from += PIECE_SAMPLES) {
      run.push(block.leadOff ? null : block.samplesMv, from, Math.min(PIECE_SAMPLES, length - from));
      this.drain(run);
    }
  }

  /** Emits the last step, whose samples past the end of the stream repeat the last one. */
  end(): void {
    if (!this.run) return;
    this.endRun(this.run);
    const { step, filled } = this;
    for (const { rawMv } of step.leads) rawMv.fill(rawMv[(filled || TICK_SAMPLES) - 1], filled);
    step.last = true;
    this.emitTick();
  }

  release(): void {
    this.step.arena.release();
  }

  private continues(block: SampleBlock): boolean {
    const isGap = (block.startS - this.runEndS) * block.rateHz > 0.5;
    return !isGap && block.rateHz === this.runRateHz && areSameLeads(block.leads, this.leadNames);
  }

  private startRun({ startS, rateHz, leads }: SampleBlock): LeadResampler {
    const startSample = Math.floor(startS * ANALYSIS_RATE_HZ + 1 - ROUNDING_SAMPLES);
    if (this.run) {
      this.endRun(this.run);
    } else {
      this.tickStart = startOfTick(startSample);
      this.setLeads(leads);
    }
    this.skipTo(startSample);
    if (!areSameLeads(leads, this.leadNames)) this.setLeads(leads);
    const position = Math.max(0, ((this.tickStart + this.filled) / ANALYSIS_RATE_HZ - startS) * rateHz);
    this.runRateHz = rateHz;
    return (this.run = new LeadResampler(this.step.leads, rateHz, position));
  }

  private endRun(run: LeadResampler): void {
    run.end();
    this.drain(run);
  }

  private setLeads(names: readonly string[]): void {
    const { step, known } = this;
    if (!known.set(names)) step.relearn = true;
    step.leads = known.present;
    step.leadsChanged = step.memory.hasNews = true;
    this.leadNames = [...names];
  }

  private drain(run: LeadResampler): void {
    for (let available = run.available; available > 0;) {
      const count = Math.min(available, TICK_SAMPLES - this.filled);
      run.read(this.filled, count);
      available -= count;
      this.advance(count);
    }
  }

  /** Fills a gap with missing samples. Once they have flushed the rings, it jumps to near the gap's end. */
  private skipTo(sample: number): void {
    const jumpAt = this.tickStart + HISTORY_SAMPLES + TICK_SAMPLES;
    while (this.tickStart + this.filled < sample) {
      if (this.tickStart === jumpAt) this.tickStart = Math.max(jumpAt, startOfTick(sample - LANDING_SAMPLES));
      const count = Math.min(TICK_SAMPLES, sample - this.tickStart) - this.filled;
      for (const { rawMv } of this.step.leads) rawMv.fill(NaN, this.filled, this.filled + count);
      this.advance(count);
    }
  }

  private advance(count: number): void {
    this.filled += count;
    if (this.filled === TICK_SAMPLES) this.emitTick();
  }

  private emitTick(): void {
    const { step, tickStart } = this;
    step.endSample = tickStart + TICK_SAMPLES;
    step.endS = (tickStart + this.filled) / ANALYSIS_RATE_HZ;
    step.leadOff = tickStart / ANALYSIS_RATE_HZ < this.leadOffUntilS;
    this.listener.next(step);
    step.leadsChanged = step.relearn = false;
    this.tickStart += TICK_SAMPLES;
    this.filled = 0;
  }
}

function startOfTick(sample: number): number {
  return Math.floor(sample / TICK_SAMPLES) * TICK_SAMPLES;
}

function checkedLength({ startS, rateHz, leads, samplesMv }: SampleBlock): number {
  if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
    throw new InputError(
      `The sampling rate is ${rateHz} Hz; the analysis takes ${MIN_RATE_HZ} to ${MAX_RATE_HZ} Hz`,
    );
  }
  if (!Number.isFinite(startS)) throw new InputError(`A block of samples starts at ${startS} s`);
  if (leads.length === 0 || samplesMv.length !== leads.length) {
    throw new InputError(`A block names ${leads.length} leads and has samples for ${samplesMv.length}`);
  }
  const { length } = samplesMv[0];
  if (samplesMv.some((samples) => samples.length !== length)) {
    throw new InputError('The leads of a block differ in length');
  }
  return length;
}
