import { kernels, results } from '../kernels/kernels';
import { ANALYSIS_RATE_HZ, TRACE_LENGTH } from '../kernels/layout';
import { WaveSlot } from '../kernels/result-slots';
import type { Channel } from '../signal/channel';

export function samplesIn(durationMs: number): number {
  return Math.round((durationMs * ANALYSIS_RATE_HZ) / 1000);
}

/** First and last sample of a wave, as positions in the trace: the signal around one beat. */
export interface Wave {
  onset: number;
  end: number;
}

/** Loads the trace of a beat, in which `pWaveWithin` and `tWaveWithin` then search, and finds its QRS complex. */
export function traceQrs(lead: Channel, beatSample: number, endSample: number): Wave {
  kernels.loadTrace(lead.at, beatSample, Math.min(TRACE_LENGTH, endSample - beatSample));
  kernels.findQrsBounds();
  return foundWave();
}

export function pWaveWithin(from: number, to: number, expectedPeak: number): Wave | null {
  return kernels.findPWave(from, to, expectedPeak) ? foundWave() : null;
}

export function tWaveWithin(from: number, to: number, expectedPeak: number): Wave | null {
  return kernels.findTWave(from, to, expectedPeak) ? foundWave() : null;
}

function foundWave(): Wave {
  return { onset: results[WaveSlot.Onset] | 0, end: results[WaveSlot.End] | 0 };
}
