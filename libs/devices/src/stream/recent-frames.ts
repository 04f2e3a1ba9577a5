import type { Frame } from '@wardbeat/protocol';

/** Fewer than an 8-bit counter has values, and more than a broker sends again after a reconnect. */
const REMEMBERED_FRAMES = 128;

/** Knows a frame that came before by its counter, time and samples together. */
export class RecentFrames {
  private readonly fingerprints = new Float64Array(REMEMBERED_FRAMES).fill(NaN);
  private count = 0;
  private latestMs = -Infinity;

  /** Remembers the frame, and tells whether it is known. One without `t` and `seq` never is. */
  repeats(frame: Frame): boolean {
    if (frame.seq === undefined && frame.timeMs === undefined) return false;
    const print = fingerprint(frame);
    // Nearly every frame is later than all before it, and needs no search.
    const { timeMs = -Infinity } = frame;
    if (timeMs > this.latestMs) this.latestMs = timeMs;
    else if (this.fingerprints.includes(print)) return true;
    this.fingerprints[this.count++ % REMEMBERED_FRAMES] = print;
    return false;
  }
}

/** Such frames equal each other by nature, when the counter or the clock stands still. */
export function isFlat({ samplesMv: [samples] }: Frame): boolean {
  return samples.every((sample) => Object.is(sample, samples[0]));
}

const FNV_PRIME = 16777619;
const NANOVOLTS_PER_MV = 1e6;

/** A hash of the samples and the time in the low 32 bits, and the counter above them. */
function fingerprint({ seq = 0, timeMs = 0, samplesMv: [samples] }: Frame): number {
  let hash = Math.imul(timeMs * 1000, FNV_PRIME) ^ samples.length;
  for (let index = 0; index < samples.length; index++) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ (samples[index] * NANOVOLTS_PER_MV), FNV_PRIME);
  }
  return (seq & 0xfffff) * 2 ** 32 + (hash >>> 0);
}
