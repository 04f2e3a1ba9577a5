import { TICK_SAMPLES } from '../ticks';
import type { Channel } from './channel';

/** A tick is looked at in this many parts, of which a QRS complex can disturb no more than three. */
const PARTS = 7;
const PART_SAMPLES = (TICK_SAMPLES - 1) / PARTS;
const DISTURBED_PARTS = 3;

/** How far the signal slides in a tick, in mV and in QRS heights. No heart keeps up the first for so long. */
const BEGINS = { mv: 4, heights: 4 };
/** The baseline filter copes with the rest. */
const ENDS = { mv: 0.5, heights: 0.25 };

/**
 * Follows an amplifier that slides back to its baseline after it was switched on, railed or shocked.
 * Filtered, that slide would be a wave far taller than any beat, and the detector would take its measure from it.
 */
export function followSettling(lead: Channel): void {
  const { rawMv, qrsHeight } = lead;
  if (lead.settlingSign !== 0) {
    const leastMv = Math.max(ENDS.mv, ENDS.heights * qrsHeight);
    if (slidingParts(rawMv, lead.settlingSign, leastMv) >= PARTS - DISTURBED_PARTS) return;
    lead.settlingSign = 0;
  }
  const slideMv = rawMv[TICK_SAMPLES - 1] - rawMv[0];
  const leastMv = Math.max(BEGINS.mv, BEGINS.heights * qrsHeight);
  if (!(Math.abs(slideMv) > leastMv)) return;
  const sign = Math.sign(slideMv);
  // A step, or the flank of a beat, is all in a few parts.
  const evenMv = Math.abs(slideMv) / 4;
  if (slidingParts(rawMv, sign, evenMv) === PARTS) lead.settlingSign = sign;
}

/** How many parts of the tick move that way at more than `tickMv` a tick. */
function slidingParts(rawMv: Float32Array, sign: number, tickMv: number): number {
  let count = 0;
  for (let from = 0; from < TICK_SAMPLES - 1; from += PART_SAMPLES) {
    count += Number(sign * (rawMv[from + PART_SAMPLES] - rawMv[from]) > tickMv / PARTS);
  }
  return count;
}
