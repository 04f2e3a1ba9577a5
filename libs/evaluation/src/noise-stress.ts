import { mean, standardDeviation } from '@wardbeat/dsp';
import { InputError, type SampleBlock } from '@wardbeat/protocol';
import { aamiClass, type Annotation, readSignals, type Recording } from '@wardbeat/records';

/** The signal-to-noise ratios of the MIT-BIH Noise Stress Test Database. */
export const STRESS_LEVELS_DB = [24, 18, 12, 6, 0, -6];

const CLEAN_START_S = 300;
const BURST_S = 120;
const MEASURED_STRETCHES = 300;
const QRS_HALF_WIDTH_S = 0.05;
const TRIMMED_SHARE = 0.05;

function trimmedMean(values: number[]): number {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  const trimmed = Math.floor(sorted.length * TRIMMED_SHARE);
  return mean(sorted.slice(trimmed, sorted.length - trimmed));
}

/** The RMS of a sine wave as tall as the typical QRS complex. */
export function qrsRmsMv(signal: Float32Array, rateHz: number, reference: readonly Annotation[]): number {
  const beats = reference.filter(({ symbol }) => aamiClass(symbol));
  const supraventricular = beats.filter(({ symbol }) => ['N', 'S'].includes(aamiClass(symbol) ?? ''));
  const heights = (supraventricular.length > 0 ? supraventricular : beats)
    .slice(0, MEASURED_STRETCHES)
    .map(({ t }) => {
      const qrs = signal.subarray((t - QRS_HALF_WIDTH_S) * rateHz, (t + QRS_HALF_WIDTH_S) * rateHz);
      return Math.max(...qrs) - Math.min(...qrs);
    });
  return trimmedMean(heights) / Math.sqrt(8);
}

/** Measured second by second, so that slow drift does not count. */
export function noiseRmsMv(noise: Float32Array, rateHz: number): number {
  const seconds = Math.min(MEASURED_STRETCHES, Math.floor(noise.length / rateHz));
  const spreads = Array.from({ length: seconds }, (_, second) =>
    standardDeviation(noise.subarray(second * rateHz, (second + 1) * rateHz)),
  );
  return trimmedMean(spreads);
}

/** The noise runs only during bursts and holds its level between them, so that neither end makes a step. */
function addBursts(signal: Float32Array, rateHz: number, noiseAt: (t: number) => number): Float32Array {
  let noiseS = 0;
  return signal.map((value, sample) => {
    const sinceStartS = sample / rateHz - CLEAN_START_S;
    if (sinceStartS >= 0 && sinceStartS % (2 * BURST_S) < BURST_S) noiseS += 1 / rateHz;
    return value + noiseAt(noiseS);
  });
}

/** Interpolates, and plays backwards on reaching the end, so that any length of noise is continuous. */
function player(noise: Float32Array, rateHz: number, gain: number): (t: number) => number {
  const last = noise.length - 1;
  return (t) => {
    const position = last - Math.abs(((t * rateHz) % (2 * last)) - last);
    const before = Math.min(Math.floor(position), last - 1);
    return gain * (noise[before] + (position - before) * (noise[before + 1] - noise[before]) - noise[0]);
  };
}

/**
 * Mixes recorded noise into a record as WFDB's `nst` does (Moody, Muldrow and Mark 1984): five clean
 * minutes, then two minutes on and two off, on every lead at once, each lead with its own channel of noise.
 * Only the second half of the noise is used; the first half is for training.
 */
export function withNoiseStress(
  clean: Recording,
  reference: readonly Annotation[],
  noise: Recording,
  snrDb: number,
): Recording {
  const { rateHz, leads } = clean;
  const mix = (): SampleBlock[] => {
    const channels = readSignals(noise).map((channel) => channel.subarray(channel.length / 2));
    const samplesMv = readSignals(clean).map((signal, lead) => {
      const channel = channels[lead % channels.length];
      const gain =
        qrsRmsMv(signal, rateHz, reference) / noiseRmsMv(channel, noise.rateHz) / 10 ** (snrDb / 20);
      if (!Number.isFinite(gain)) {
        throw new InputError(
          `cannot scale noise for ${clean.name}: it needs reference beats, and noise that is not flat`,
        );
      }
      return addBursts(signal, rateHz, player(channel, noise.rateHz, gain));
    });
    return [{ startS: 0, rateHz, leads, samplesMv }];
  };
  let mixed: SampleBlock[] | undefined;
  const blocks = (): SampleBlock[] => (mixed ??= mix());
  return { name: `${clean.name}${noise.name}${snrDb}dB`, rateHz, leads, durationS: clean.durationS, blocks };
}
