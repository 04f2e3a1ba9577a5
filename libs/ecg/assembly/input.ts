/* The samples of a lead that wait for the resampler. */
import { LANES, LeadPart, PIECE_SAMPLES } from '../src/kernels/layout';
import { sumOf } from './arrays';
import { copy, from, oneAt, setOne } from './floats';

/** Where the caller puts a piece for `takeInput`. */
export const INCOMING = memory.data(4 * (PIECE_SAMPLES + LANES), 16);

/**
 * Puts the incoming piece at `place`, with NaN for infinite values. The sample before is held over the first
 * `maxBridged` of a dropout, so that a lost sample does not cost a beat.
 */
export function takeInput(lead: usize, place: i32, count: i32, maxBridged: i32): void {
  const input = from(lead + LeadPart.Input, place);
  copy(input, INCOMING, count);
  let missingRun = 0;
  if (!isFinite(sumOf(input, count))) {
    missingRun = load<i32>(lead + LeadPart.MissingRun);
    for (let index = 0; index < count; index++) {
      missingRun = isFinite(oneAt(input, index)) ? 0 : min(missingRun, maxBridged) + 1;
      if (missingRun > 0) setOne(input, index, missingRun <= maxBridged ? oneAt(input, index - 1) : NaN);
    }
  }
  store<i32>(lead + LeadPart.MissingRun, missingRun);
}

/** Sets the places from `start` up to `end` to the sample at `source`, or to NaN if that is negative. */
export function fillInput(lead: usize, start: i32, end: i32, source: i32): void {
  const input = lead + LeadPart.Input;
  const value: f32 = source < 0 ? NaN : oneAt(input, source);
  for (let index = start; index < end; index++) setOne(input, index, value);
}

/** Moves the `kept` samples that follow the first `dropped` to the front. */
export function dropInput(lead: usize, dropped: i32, kept: i32): void {
  copy(lead + LeadPart.Input, from(lead + LeadPart.Input, dropped), kept);
}
