import { decompose } from '@wardbeat/dsp';
import { InputError, type WaveletBands } from '@wardbeat/protocol';
import type { WaveformRun } from '../store/segments/waveform-codec';
import type { TimeRange } from '../store/time-range';

const WAVELET = 'db4';
const DEFAULT_SPAN_MS = 10_000;
const MAX_SPAN_MS = 60_000;
/** Levels are added until the approximation holds little but baseline wander and T waves. */
const LOWEST_BAND_HZ = 4;

export function waveletRange(query: Partial<TimeRange>, lastSampleAt: number): TimeRange {
  const to = query.to ?? (query.from === undefined ? lastSampleAt : query.from + DEFAULT_SPAN_MS);
  const from = query.from ?? to - DEFAULT_SPAN_MS;
  if (to - from > MAX_SPAN_MS)
    throw new InputError(`from and to may be at most ${MAX_SPAN_MS / 1000} s apart`);
  return { from, to };
}

/** The DWT of one lead, by default the first. Null if the runs hold none of it. */
export function waveletBands(
  allRuns: WaveformRun[],
  lead = allRuns.at(-1)?.leads[0] ?? '',
): WaveletBands | null {
  const rateHz = allRuns.findLast(({ leads }) => leads.includes(lead))?.rateHz;
  if (!rateHz) return null;
  const runs = allRuns.filter((run) => run.rateHz === rateHz && run.leads.includes(lead));
  const signalMv = evenSignal(runs, lead);
  const levels = Math.ceil(Math.log2(rateHz / 2 / LOWEST_BAND_HZ));
  const { details, approximation } = decompose(signalMv, WAVELET, levels);

  const band = (name: string, level: number, values: Float64Array): WaveletBands['bands'][number] => {
    const bandRateHz = rateHz / 2 ** level;
    const [lowHz, highHz] = values === approximation ? [0, bandRateHz / 2] : [bandRateHz / 2, bandRateHz];
    // The transform pads both ends. Without the padding, the bands line up in time.
    const length = Math.ceil(signalMv.length / 2 ** level);
    const start = Math.floor((values.length - length) / 2);
    const coefficients = Array.from(values.subarray(start, start + length), (value) =>
      Number(value.toFixed(4)),
    );
    return { name, lowHz, highHz, rateHz: bandRateHz, coefficients };
  };
  const bands = details.map((detail, index) => band(`d${index + 1}`, index + 1, detail));
  return {
    t: runs[0].t,
    lead,
    wavelet: WAVELET,
    bands: [...bands, band(`a${levels}`, levels, approximation)],
  };
}

/** Gaps and missing samples hold the value before them, which adds nothing to the detail bands. */
function evenSignal(runs: WaveformRun[], lead: string): Float64Array {
  const signalMv: number[] = [];
  const hold = (): number => signalMv.at(-1) ?? 0;
  let previousEndMs = runs[0].t;
  for (const { t, endMs, rateHz, leads, samplesMv } of runs) {
    for (let missing = Math.round(((t - previousEndMs) * rateHz) / 1000); missing > 0; missing--)
      signalMv.push(hold());
    previousEndMs = endMs;
    for (const sampleMv of samplesMv[leads.indexOf(lead)])
      signalMv.push(Number.isNaN(sampleMv) ? hold() : sampleMv);
  }
  return Float64Array.from(signalMv);
}
