/* The QRS envelope of one lead: its levels, and its form around a peak. */
import { CELL_SAMPLES, ENVELOPE_LAG_SAMPLES, LANES, LeadPart } from '../src/kernels/layout';
import { LOOK_AHEAD_SAMPLES, TICK_SAMPLES } from '../src/kernels/layout';
import { EnvelopeSlot, PeakSlot } from '../src/kernels/result-slots';
import { highestOf, lowestOf, sumOf, sumOfSteps } from './arrays';
import { fourAt, from, highest, lowest, oneAt, setFour, setOne, setResult, TINY, total } from './floats';
import { cellOf, cellsOf } from './rings';

/** Nearer than this, the envelope still belongs to the peak itself. */
export const OWN_SAMPLES = 28;
export const SIDE_CELLS = (LOOK_AHEAD_SAMPLES - OWN_SAMPLES) / CELL_SAMPLES;
export const FARTHEST_SAMPLES = LOOK_AHEAD_SAMPLES - CELL_SAMPLES;

/** Half the stretch in which a complex leaves the baseline and returns to it. */
const COMPLEX_REACH_SAMPLES = 28;
const COMPLEX_CELLS = (2 * COMPLEX_REACH_SAMPLES) / CELL_SAMPLES;

/** The state is the troughs of the last four ticks and the peaks of the last eight, the newest first. */
export function measureEnvelope(lead: usize, endSample: i32): void {
  const state = lead + LeadPart.QualityState;
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(0);
  for (let offset = -TICK_SAMPLES; offset < 0; offset += LANES * CELL_SAMPLES) {
    const heights = fourAt(lead + LeadPart.Envelope, cellOf(endSample - ENVELOPE_LAG_SAMPLES + offset));
    low = f32x4.pmin(low, heights);
    high = f32x4.pmax(high, heights);
  }
  const troughs = shiftIn(f32x4.splat(lowest(low)), fourAt(state, 0));
  const olderPeaks = shiftIn(fourAt(state, LANES), fourAt(state, 2 * LANES));
  const newerPeaks = shiftIn(f32x4.splat(highest(high)), fourAt(state, LANES));
  setFour(state, 0, troughs);
  setFour(state, LANES, newerPeaks);
  setFour(state, 2 * LANES, olderPeaks);
  setResult(EnvelopeSlot.Floor, total(troughs) / f32(LANES));
  setResult(EnvelopeSlot.RecentPeak, highest(f32x4.pmax(newerPeaks, olderPeaks)));
}

function shiftIn(newer: v128, values: v128): v128 {
  return f32x4.shuffle(newer, values, 3, 4, 5, 6);
}

/** Past the end of the stream the ring still holds old signal, which the last beats must not see. */
export function fadeEnvelope(lead: usize, endSample: i32, count: i32): void {
  const envelope = lead + LeadPart.Envelope;
  for (let offset = 0; offset < count; offset += CELL_SAMPLES) {
    const sample = endSample - ENVELOPE_LAG_SAMPLES + offset;
    setOne(envelope, cellOf(sample), oneAt(envelope, cellOf(sample - CELL_SAMPLES)) / 2);
  }
}

/** A lead's envelope at a peak, which may lie a cell away from that of the joint envelope. */
export function heightAt(lead: usize, sample: i32): f64 {
  return f64(highestOf(cellsOf(lead + LeadPart.Envelope, sample - CELL_SAMPLES, 3), 3)) + TINY;
}

export function sharpnessAt(lead: usize, sample: i32): f64 {
  const cell = cellOf(sample);
  return (
    f64(oneAt(lead + LeadPart.SharpEnvelope, cell)) / (f64(oneAt(lead + LeadPart.Envelope, cell)) + TINY)
  );
}

export function measurePeak(lead: usize, sample: i32): void {
  setResult(PeakSlot.Height, heightAt(lead, sample));
  setResult(PeakSlot.Sharpness, sharpnessAt(lead, sample));
  const envelope = lead + LeadPart.Envelope;
  const before = sumOf(cellsOf(envelope, sample - FARTHEST_SAMPLES, SIDE_CELLS), SIDE_CELLS);
  const after = sumOf(cellsOf(envelope, sample + OWN_SAMPLES, SIDE_CELLS), SIDE_CELLS);
  setResult(PeakSlot.Beside, f64(before + after) / (2 * SIDE_CELLS));

  const start = sample - COMPLEX_REACH_SAMPLES;
  const slow = cellsOf(lead + LeadPart.Slow, start, COMPLEX_CELLS + 1);
  setResult(
    PeakSlot.Range,
    f64(highestOf(slow, COMPLEX_CELLS + 1) - lowestOf(slow, COMPLEX_CELLS + 1)) + TINY,
  );
  setResult(PeakSlot.Step, abs(oneAt(slow, COMPLEX_CELLS) - oneAt(slow, 0)));
  setResult(PeakSlot.Path, f64(sumOfSteps(slow, COMPLEX_CELLS + 1)) + TINY);

  const fast = from(cellsOf(lead + LeadPart.Fast, start, COMPLEX_CELLS + 1), 1);
  setResult(PeakSlot.Fastest, highestOf(fast, COMPLEX_CELLS));
  setResult(PeakSlot.FastSum, sumOf(fast, COMPLEX_CELLS));
}
