import { Random } from '@wardbeat/learn';
import type { SampleBlock } from '@wardbeat/protocol';
import { type Background, restingBaseline } from './backgrounds';
import { type Dipole, LEAD_VECTORS, type LeadName } from './dipole';
import { Heartbeats, type TrueBeat } from './heartbeats';
import { drawPhysique, type Physique } from './physique';
import { type ScenarioId, SCENARIOS } from './scenarios';
import { fork } from './smooth-noise';

export interface PatientOptions {
  /** One seed gives one patient and one signal, in whatever blocks it is taken. */
  readonly seed?: number;
  readonly scenario?: ScenarioId;
  /** Seconds of sinus rhythm before the scenario: 10, or 0 for a chronic one. */
  readonly onsetS?: number;
  readonly rateHz?: number;
  readonly leads?: readonly LeadName[];
  /** Called for each beat, a moment before it shows in the signal. */
  readonly onBeat?: (beat: TrueBeat) => void;
}

/** Long enough for a monitor to learn the patient's normal beat. */
const DEFAULT_ONSET_S = 10;
const ADC_STEPS_PER_MV = 1000;
/** Where an amplifier goes when an electrode comes off. */
const RAIL_MV = 5;

/** An endless ECG, whose scenario can be changed while it runs. */
export class SyntheticPatient {
  readonly rateHz: number;
  readonly leads: readonly LeadName[];
  private readonly random: Random;
  private readonly physique: Physique;
  private readonly leadVectors: readonly Dipole[];
  private readonly heartbeats: Heartbeats;
  private readonly baseline: Background;
  private background?: Background;
  private leadOff = false;
  private chosen: ScenarioId;
  private onsetSample: number;
  private position = 0;

  constructor({
    seed = 1,
    scenario = 'sinus',
    onsetS,
    rateHz = 360,
    leads = ['II'],
    onBeat,
  }: PatientOptions = {}) {
    this.rateHz = rateHz;
    this.leads = leads;
    this.leadVectors = leads.map((name) => LEAD_VECTORS[name]);
    this.random = new Random(seed);
    this.physique = drawPhysique(this.random);
    this.heartbeats = new Heartbeats(this.physique, fork(this.random), this.leadVectors, onBeat);
    this.baseline = restingBaseline(this.leadVectors, fork(this.random), this.physique);
    this.chosen = scenario;
    this.onsetSample = Math.round((onsetS ?? (SCENARIOS[scenario].chronic ? 0 : DEFAULT_ONSET_S)) * rateHz);
    this.enter('sinus');
  }

  get scenario(): ScenarioId {
    return this.chosen;
  }

  /** Takes effect with the next sample. */
  set scenario(scenario: ScenarioId) {
    this.chosen = scenario;
    this.onsetSample = this.position;
  }

  /** The next stretch of signal. It reports a loose electrode when the lead was off throughout. */
  next(durationS: number): SampleBlock {
    const { rateHz, leads } = this;
    const startS = this.position / rateHz;
    const count = Math.max(1, Math.round(durationS * rateHz));
    const samplesMv = leads.map(() => new Float32Array(count));
    const sampleMv = new Float64Array(leads.length);
    let leadOff = true;
    for (let index = 0; index < count; index++) {
      this.advance(sampleMv);
      leadOff &&= this.leadOff;
      for (let lead = 0; lead < leads.length; lead++) samplesMv[lead][index] = digitise(sampleMv[lead]);
    }
    return { startS, rateHz, leads, samplesMv, leadOff };
  }

  private advance(sampleMv: Float64Array): void {
    if (this.position === this.onsetSample) this.enter(this.chosen);
    const timeS = this.position++ / this.rateHz;
    sampleMv.fill(0);
    this.heartbeats.addTo(timeS, sampleMv);
    this.baseline(timeS, sampleMv);
    this.background?.(timeS, sampleMv);
    if (this.leadOff) sampleMv.fill(RAIL_MV);
  }

  private enter(id: ScenarioId): void {
    const { rhythm, background, leadOff = false } = SCENARIOS[id];
    this.heartbeats.follow(rhythm, this.position / this.rateHz);
    this.background = background?.(this.leadVectors, fork(this.random), this.physique);
    this.leadOff = leadOff;
  }
}

/** A whole recording at once, with the beats that are truly in it. */
export function synthesize(options: Omit<PatientOptions, 'onBeat'> & { readonly durationS: number }): {
  block: SampleBlock;
  beats: TrueBeat[];
} {
  const beats: TrueBeat[] = [];
  const block = new SyntheticPatient({ ...options, onBeat: (beat) => beats.push(beat) }).next(
    options.durationS,
  );
  return { block, beats: beats.filter((beat) => beat.t < options.durationS) };
}

function digitise(sampleMv: number): number {
  // An ADC has no negative zero.
  return Math.round(sampleMv * ADC_STEPS_PER_MV) / ADC_STEPS_PER_MV || 0;
}
