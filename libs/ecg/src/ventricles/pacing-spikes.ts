import { Floats } from '../kernels/arena';
import { kernels } from '../kernels/kernels';
import { ANALYSIS_RATE_HZ, HISTORY_MASK, HISTORY_SAMPLES, type Ring } from '../ticks';
import { rangeMv } from '../signal/ring-reading';

const MIN_BEND_MV = 0.3;
/** A spike turns within one sample by this share of all that the signal does nearby. No QRS complex can. */
const SPIKE_BEND_SHARE = 0.7;
const NEARBY_SAMPLES = 8;
/** A spike sets the mains filters ringing, so more is blanked after it than before. */
const BLANKED_BEFORE = 3;
const BLANKED_AFTER = 13;
/** A pacemaker fires at least this often, and at most this often; anything busier is noise. */
const LONGEST_INTERVAL_SAMPLES = 1.25 * ANALYSIS_RATE_HZ;
const SHORTEST_INTERVAL_SAMPLES = ANALYSIS_RATE_HZ / 3;

const { at: ringAt, values: blanked } = new Floats(HISTORY_SAMPLES);
const BLANKED_RING: Ring = { ringAt, filteredMv: blanked };

/**
 * A pacemaker may go on firing in fibrillation, and its spikes would pass for organised complexes. Gives the
 * ring itself if there are none, or else a copy of the stretch without them, which holds until the next call.
 */
export function withoutPacingSpikes(ring: Ring, fromSample: number, toSample: number): Ring {
  if (nextSpike(ring, toSample - LONGEST_INTERVAL_SAMPLES, toSample) === null) return ring;
  blanked.set(ring.filteredMv);
  let allowed = (toSample - fromSample) / SHORTEST_INTERVAL_SAMPLES;
  let spike = nextSpike(ring, fromSample - BLANKED_AFTER, toSample);
  for (; spike !== null; spike = nextSpike(ring, spike + BLANKED_AFTER, toSample)) {
    if (--allowed < 0) return ring;
    bridge(spike - BLANKED_BEFORE, Math.min(spike + BLANKED_AFTER, toSample - 1));
  }
  return BLANKED_RING;
}

/** Whether there is one at `sample`, or just before it, so that `sample` is in its ringing. */
export function isPacingSpikeNear(ring: Ring, sample: number): boolean {
  return nextSpike(ring, sample - BLANKED_AFTER, sample + BLANKED_BEFORE) !== null;
}

function nextSpike(ring: Ring, fromSample: number, toSample: number): number | null {
  for (let sample = fromSample; sample < toSample - 1; sample++) {
    sample += kernels.samplesBeforeBend(ring.ringAt, sample, toSample - 1 - sample, MIN_BEND_MV);
    if (sample < toSample - 1 && isSpike(ring.filteredMv, sample)) return sample;
  }
  return null;
}

function isSpike(ringMv: Float32Array, sample: number): boolean {
  const aroundMv = ringMv[(sample - 1) & HISTORY_MASK] + ringMv[(sample + 1) & HISTORY_MASK];
  const bendMv = Math.abs(aroundMv - 2 * ringMv[sample & HISTORY_MASK]);
  return bendMv > SPIKE_BEND_SHARE * rangeMv(ringMv, sample, NEARBY_SAMPLES);
}

function bridge(fromSample: number, toSample: number): void {
  const first = blanked[fromSample & HISTORY_MASK];
  const last = blanked[toSample & HISTORY_MASK];
  for (let n = fromSample + 1; n < toSample; n++) {
    blanked[n & HISTORY_MASK] = first + ((last - first) * (n - fromSample)) / (toSample - fromSample);
  }
}
