/* Two levels of the online wavelet transform, for a wavelet of four taps, and the QRS envelope made from them. */
import { CELL_SAMPLES, ENVELOPE_LAG_SAMPLES, HISTORY_MASK } from '../src/kernels/layout';
import { LANES, LeadPart, TICK_SAMPLES } from '../src/kernels/layout';
import { add, all, copy, evens, fourAt, from, gap, mul, odds, oneAt, pairSums, setFour } from './floats';
import { cellOf } from './rings';

const TICK_COEFFICIENTS = TICK_SAMPLES / 2;
const TICK_CELLS = TICK_SAMPLES / CELL_SAMPLES;

/** Makes the envelope of a QRS complex about as high as the complex is in mV. */
const ENVELOPE_GAIN: f32 = 1.0 / 45;

/** Each series is preceded by its last values from the tick before. */
const CARRIED = 8;
const SIGNAL = memory.data(4 * (LANES + TICK_SAMPLES), 16) + 4 * LANES;
const SMOOTH = memory.data(4 * (CARRIED + TICK_COEFFICIENTS), 16) + 4 * CARRIED;
const BENDS = memory.data(4 * (CARRIED + TICK_CELLS), 16) + 4 * CARRIED;
const SLOPES = memory.data(4 * (CARRIED + TICK_CELLS), 16) + 4 * CARRIED;

/** `taps` are the four of the low-pass filter, then those of the high-pass one. */
export function decomposeTick(lead: usize, taps: usize, endSample: i32): void {
  const state = lead + LeadPart.WaveletState;
  const start = endSample - TICK_SAMPLES;
  const highTaps = from(taps, LANES);
  copy(SIGNAL, from(lead + LeadPart.Filtered, start & HISTORY_MASK), TICK_SAMPLES);
  carryOver(SIGNAL, TICK_SAMPLES, state, LANES);

  for (let index = 0; index < TICK_COEFFICIENTS; index += 2 * LANES) {
    setFour(SMOOTH, index, halved(SIGNAL, index, taps));
    setFour(SMOOTH, index + LANES, halved(SIGNAL, index + LANES, taps));
    const fast = pairSums(
      f32x4.abs(halved(SIGNAL, index, highTaps)),
      f32x4.abs(halved(SIGNAL, index + LANES, highTaps)),
    );
    setFour(lead + LeadPart.Fast, cellOf(start + 2 * index), fast);
  }
  carryOver(SMOOTH, TICK_COEFFICIENTS, from(state, LANES), CARRIED);

  for (let cell = 0; cell < TICK_CELLS; cell += LANES) {
    const at = 2 * cell - 3;
    setFour(lead + LeadPart.Slow, cellOf(start + cell * CELL_SAMPLES), halved(SMOOTH, cell, taps));
    setFour(BENDS, cell, pairSums(bendsAt(at), bendsAt(at + LANES)));
    setFour(SLOPES, cell, pairSums(slopesAt(at), slopesAt(at + LANES)));
  }
  carryOver(BENDS, TICK_CELLS, from(state, LANES + CARRIED), CARRIED);
  carryOver(SLOPES, TICK_CELLS, from(state, LANES + 2 * CARRIED), CARRIED);

  for (let cell = 0; cell < TICK_CELLS; cell += LANES) {
    const place = cellOf(start - ENVELOPE_LAG_SAMPLES + cell * CELL_SAMPLES);
    const sharp = spread(BENDS, cell);
    setFour(lead + LeadPart.SharpEnvelope, place, sharp);
    setFour(lead + LeadPart.Envelope, place, add(sharp, spread(SLOPES, cell)));
  }
}

/** Puts the values that were kept before the series, and keeps its last ones for the next tick. */
function carryOver(series: usize, length: i32, kept: usize, count: i32): void {
  copy(from(series, -count), kept, count);
  copy(kept, from(series, length - count), count);
}

/** Coefficients `index` to `index + 3` of the filtered series at half its rate. */
function halved(series: usize, index: i32, taps: usize): v128 {
  return add(twoTaps(from(series, 2 * index), taps), twoTaps(from(series, 2 * index - 2), from(taps, 2)));
}

function twoTaps(series: usize, taps: usize): v128 {
  const early = v128.load(series);
  const late = fourAt(series, LANES);
  return add(mul(all(load<f32>(taps)), odds(early, late)), mul(all(oneAt(taps, 1)), evens(early, late)));
}

/** Passes 12 to 28 Hz, where narrow complexes stand out from T waves and motion. */
function bendsAt(at: i32): v128 {
  const middle = fourAt(SMOOTH, at);
  return gap(add(middle, middle), add(fourAt(SMOOTH, at - 3), fourAt(SMOOTH, at + 3)));
}

/** Reaches down to 7 Hz, for wide complexes. */
function slopesAt(at: i32): v128 {
  return gap(fourAt(SMOOTH, at + 2), fourAt(SMOOTH, at - 2));
}

/** A window of about 90 ms with soft edges, which gives a QRS complex a single peak. */
function spread(cells: usize, newest: i32): v128 {
  const window = from(cells, newest - 6);
  const middle = add(add(fourAt(window, 2), fourAt(window, 3)), fourAt(window, 4));
  const flanks = add(fourAt(window, 1), fourAt(window, 5));
  const edges = add(fourAt(window, 0), fourAt(window, 6));
  return mul(all(ENVELOPE_GAIN), add(add(mul(all(3), middle), add(flanks, flanks)), edges));
}
