import { mean } from '@wardbeat/dsp';
import type { ScoredBeat } from '@wardbeat/evaluation';
import type { Patient } from './lesson';

/** A piece of a real beat on every lead, which starts and ends at 0. */
export interface Part {
  /** Its start, from the beat's mark. */
  readonly fromS: number;
  readonly samplesMv: readonly Float32Array[];
}

export interface BeatParts {
  readonly beat: ScoredBeat;
  readonly pWave: Part;
  /** The QRS complex and the T wave. */
  readonly complex: Part;
}

const P_FROM_S = -0.29;
export const QRS_FROM_S = -0.09;
const T_TO_S = 0.44;
const TAPER_S = 0.025;

/** A beat is taken only with this much room around it, so that its parts are its own. */
const ROOM_BEFORE_S = 0.55;
const ROOM_AFTER_S = 0.55;

/** Cuts apart up to `count` beats of a class, from `fromS` on. */
export function partsOf(
  patient: Patient,
  beatClass: 'N' | 'V' | 'Q',
  fromS: number,
  count: number,
): BeatParts[] {
  const { beats } = patient.truth;
  const roomBeforeS = beatClass === 'N' ? ROOM_BEFORE_S : 0;
  const parts: BeatParts[] = [];
  for (let index = 2; index < beats.length - 1 && parts.length < count; index++) {
    const beat = beats[index];
    const afterS = beats[index + 1].t - beat.t;
    const hasRoom = beat.t - beats[index - 1].t > roomBeforeS && afterS > ROOM_AFTER_S;
    if (beat.t < fromS || beat.class !== beatClass || !hasRoom) continue;
    const toS = beatClass !== 'N' ? T_TO_S : Math.min(T_TO_S, afterS - 0.22);
    parts.push({
      beat,
      pWave: cut(patient, beat.t, P_FROM_S, QRS_FROM_S + TAPER_S),
      complex: cut(patient, beat.t, QRS_FROM_S, toS),
    });
  }
  return parts;
}

function cut({ signalsMv, rateHz }: Patient, t: number, fromS: number, toS: number): Part {
  const taper = Math.ceil(TAPER_S * rateHz);
  const samplesMv = signalsMv.map((signal) => {
    const piece = signal.subarray(Math.round((t + fromS) * rateHz), Math.round((t + toS) * rateHz));
    const [startMv, endMv] = [mean(piece.subarray(0, taper)), mean(piece.subarray(-taper))];
    return piece.map((value, index) => {
      const baselineMv = startMv + ((endMv - startMv) * index) / piece.length;
      return (value - baselineMv) * Math.min(1, index / taper, (piece.length - 1 - index) / taper);
    });
  });
  return { fromS, samplesMv };
}

/** The same complex, conducted more slowly: wider by `factor`, with each lead's size changed by its gain. */
export function widened(
  parts: BeatParts,
  factor: number,
  gains: readonly number[],
  rateHz: number,
): BeatParts {
  const { fromS, samplesMv } = parts.complex;
  const leadIn = -fromS * rateHz;
  const added = Math.round((factor - 1) * 2 * leadIn);
  const stretch = (part: Float32Array, lead: number): Float32Array =>
    Float32Array.from({ length: part.length + added - 1 }, (_, index) => {
      const position = index < 2 * leadIn * factor ? index / factor : index - added;
      return gains[lead] * interpolate(part, position);
    });
  return { ...parts, complex: { fromS: fromS * factor, samplesMv: samplesMv.map(stretch) } };
}

export function interpolate(samples: Float32Array, position: number): number {
  const before = Math.floor(position);
  return samples[before] + (position - before) * (samples[before + 1] - samples[before]);
}

/** A plain, smooth P wave, as the cleanest signals have it. */
export function roundPWave({ qrsRmsMv, rateHz }: Patient, heightShare: number, widthS: number): Part {
  const samplesMv = qrsRmsMv.map((sizeMv) =>
    Float32Array.from(
      { length: 6 * widthS * rateHz },
      (_, index) => heightShare * sizeMv * Math.exp(-((index / rateHz / widthS - 3) ** 2)),
    ),
  );
  return { fromS: (P_FROM_S + QRS_FROM_S) / 2 - 3 * widthS, samplesMv };
}

const ECHO_S = 0.016;

/** The same complex with another outline but the same width: each lead mixed with its own echo. */
export function reshaped(parts: BeatParts, echoes: readonly number[], rateHz: number): BeatParts {
  const lag = Math.round(ECHO_S * rateHz);
  const samplesMv = parts.complex.samplesMv.map((part, lead) =>
    part.map(
      (levelMv, index) =>
        levelMv +
        echoes[lead] * (part[Math.max(0, index - lag)] - part[Math.min(part.length - 1, index + lag)]),
    ),
  );
  return { ...parts, complex: { ...parts.complex, samplesMv } };
}
