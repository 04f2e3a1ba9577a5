import type { ScoredBeat } from '@wardbeat/evaluation';
import type { Random } from '@wardbeat/learn';
import { type BeatParts, interpolate, type Part, QRS_FROM_S } from './beat-parts';
import { logBetween } from './distortions';
import type { Patient } from './lesson';
import { drawRepertoire, type Repertoire } from './repertoire';
import type { Cue, Script } from './rhythm-scripts';
import { drawTraits, type Traits } from './traits';

/** From here on a complex is its T wave, which shortens at high rates. */
const T_WAVE_FROM_S = 0.09;

const UNHURRIED_RR_S = 0.55;

const POOLS: Partial<Record<Cue, keyof Repertoire>> = {
  racing: 'racing',
  aberrant: 'aberrant',
  ventricular: 'ventricular',
  paced: 'ventricular',
};

const ECTOPIC_TRUTH: Partial<Record<Cue, Omit<ScoredBeat, 't'>>> = {
  atrial: { class: 'S', label: 'apb' },
  racing: { class: 'S', label: 'apb' },
  ventricular: { class: 'V', label: 'pvc' },
  paced: { class: 'Q', label: 'paced' },
};

interface Placing {
  readonly t: number;
  /** For each lead. */
  readonly gains?: readonly number[];
  readonly tWaveGain?: number;
  /** How much faster than in the record the T wave passes. */
  readonly tWaveHaste?: number;
}

/** Plays a script with a patient's own P waves and complexes. Undefined if the record lacks the beats for it. */
export function synthesize(
  patient: Patient,
  script: Script,
  durationS: number,
  random: Random,
): Patient | undefined {
  const repertoire = drawRepertoire(patient, random);
  return repertoire && play(patient, repertoire, script, durationS, random);
}

/** The same with beats that the caller has chosen. */
export function play(
  patient: Patient,
  repertoire: Repertoire,
  script: Script,
  durationS: number,
  random: Random,
): Patient {
  const traits = drawTraits(patient, random);
  const signalsMv = patient.signalsMv.map(() => new Float32Array(Math.round(durationS * patient.rateHz)));
  const canvas = { ...patient, signalsMv };
  const beats: ScoredBeat[] = [];
  cuesOf(script, durationS).forEach(({ cue, t }, index, cues) => {
    const pool = POOLS[cue] ?? 'conducted';
    const parts = repertoire[pool][random.below(repertoire[pool].length)];
    placeAtria(canvas, cue, t, parts, traits);
    if (cue === 'paced' || cue === 'spike') place(canvas, traits.spike, { t });
    if (cue === 'blocked' || cue === 'spike' || cue === 'silent') return;
    const next = cues.slice(index + 1, index + 3).find((later) => later.cue !== 'blocked');
    const tWaveHaste = Math.max(1, UNHURRIED_RR_S / ((next?.t ?? Infinity) - t));
    place(canvas, parts.complex, { t, tWaveHaste, tWaveGain: pool === 'ventricular' ? 1 : traits.tWaveGain });
    beats.push({ ...parts.beat, ...ECTOPIC_TRUTH[cue], t });
  });
  if (script.atrialWaves) addAtrialWaves(canvas, script.atrialWaves, random);
  return { ...canvas, truth: { beats, fibrillation: [], unreadable: [] } };
}

function placeAtria(canvas: Patient, cue: Cue, beatS: number, parts: BeatParts, traits: Traits): void {
  const pWave = traits.pWave ?? parts.pWave;
  // A widened complex starts earlier, and its P wave with it.
  const t = beatS + parts.complex.fromS - QRS_FROM_S - traits.prDelayS;
  if (cue === 'atrial' || cue === 'racing') {
    place(canvas, pWave, { t: t + traits.ectopicPLateS, gains: traits.ectopicPGains });
  } else if (cue === 'sinus' || cue === 'aberrant' || cue === 'blocked') {
    place(canvas, pWave, { t, gains: traits.pGains });
    if (traits.atrialSpikeLeadS) place(canvas, traits.spike, { t: beatS - traits.atrialSpikeLeadS });
  }
}

function cuesOf(script: Script, durationS: number): { cue: Cue; t: number }[] {
  const cues = [];
  for (let t = 0; t < durationS;) {
    for (const [cue, afterS] of script.next()) cues.push({ cue, t: (t += afterS) });
  }
  return cues.filter(({ t }) => t < durationS - 0.1);
}

function place({ signalsMv, rateHz }: Patient, { fromS, samplesMv }: Part, placing: Placing): void {
  const { t, gains, tWaveGain = 1, tWaveHaste = 1 } = placing;
  const start = Math.round((t + fromS) * rateHz);
  const tWaveAt = (T_WAVE_FROM_S - fromS) * rateHz;
  samplesMv.forEach((part, lead) => {
    const signal = signalsMv[lead];
    const gain = gains?.[lead] ?? 1;
    for (let offset = 0, position = 0; position < part.length - 1; offset++) {
      const levelMv = interpolate(part, position);
      const intoTWave = Math.min(1, Math.max(0, (position - tWaveAt) / (0.1 * rateHz)));
      signal[start + offset] += gain * levelMv * (1 + (tWaveGain - 1) * intoTWave);
      position += position < tWaveAt ? 1 : tWaveHaste;
    }
  });
}

/** A sawtooth of three harmonics (Stridh and Sörnmo 2001), whose rate and size wander in fibrillation. */
function addAtrialWaves(patient: Patient, waves: NonNullable<Script['atrialWaves']>, random: Random): void {
  const unrest = waves.isRegular ? 0 : 1;
  patient.signalsMv.forEach((signal, lead) => {
    const sizeMv = patient.qrsRmsMv[lead] * logBetween(random, 0.03, 0.25) * (waves.isRegular ? 1.5 : 1);
    let phase = random.between(0, 2 * Math.PI);
    for (let sample = 0; sample < signal.length; sample++) {
      const t = sample / patient.rateHz;
      const wander = unrest * Math.sin(1.9 * t + lead) * Math.sin(0.7 * t);
      phase += (2 * Math.PI * waves.rateHz * (1 + 0.3 * wander)) / patient.rateHz;
      const [sine, cosine] = [Math.sin(phase), Math.cos(phase)];
      signal[sample] += sizeMv * (1 - 0.5 * wander) * sine * (2 + cosine - (4 * sine * sine) / 3) * 0.7;
    }
  });
}
