import type { SampleBlock } from '@wardbeat/protocol';

/**
 * Replaces every `factor` samples by their mean. The mean's response is zero at the multiples of the new
 * rate, which are the frequencies that would fold onto the ECG's band.
 */
export function* reduceRate(blocks: Iterable<SampleBlock>, factor: number): Iterable<SampleBlock> {
  let rest: Float32Array[] = [];
  let nextSample = NaN;
  for (const { startS, rateHz, leads, samplesMv, leadOff } of blocks) {
    const firstSample = Math.round(startS * rateHz);
    const follows = firstSample === nextSample;
    nextSample = firstSample + samplesMv[0].length;

    const joined = samplesMv.map((samples, lead) => (follows ? concat(rest[lead], samples) : samples));
    const length = Math.floor(joined[0].length / factor);
    rest = joined.map((samples) => samples.subarray(length * factor));
    if (length === 0) continue;
    yield {
      startS: (nextSample - joined[0].length) / rateHz,
      rateHz: rateHz / factor,
      leads,
      ...(leadOff && { leadOff }),
      samplesMv: joined.map((samples) => means(samples, factor, length)),
    };
  }
}

function concat(first: Float32Array, second: Float32Array): Float32Array {
  const joined = new Float32Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

function means(samples: Float32Array, factor: number, length: number): Float32Array {
  const result = new Float32Array(length);
  for (let i = 0; i < length; i++) {
    let sum = 0;
    for (let k = i * factor; k < (i + 1) * factor; k++) sum += samples[k];
    result[i] = sum / factor;
  }
  return result;
}
