/* Stretches of a lead's rings as plain arrays. */
import { CELL_SAMPLES, HISTORY_SAMPLES, LANES, RING_CELLS } from '../src/kernels/layout';
import { copy, from } from './floats';

const LONGEST_STRETCH = 1024;
const UNWRAPPED = memory.data(4 * (LONGEST_STRETCH + LANES), 16);

/** The stretch where it lies, or if it wraps around the ring's end, a copy that lasts until the next call. */
function stretchOf(ring: usize, size: i32, firstIndex: i32, count: i32): usize {
  const start = firstIndex & (size - 1);
  return start + count <= size ? from(ring, start) : unwrap(ring, size, start, count);
}

function unwrap(ring: usize, size: i32, start: i32, count: i32): usize {
  copy(UNWRAPPED, from(ring, start), size - start);
  copy(from(UNWRAPPED, size - start), ring, start + count - size);
  return UNWRAPPED;
}

export function samplesOf(ring: usize, firstSample: i32, count: i32): usize {
  return stretchOf(ring, HISTORY_SAMPLES, firstSample, count);
}

export function cellsOf(ring: usize, firstSample: i32, count: i32): usize {
  return stretchOf(ring, RING_CELLS, cellOf(firstSample), count);
}

export function cellOf(sample: i32): i32 {
  return (sample >> ctz(CELL_SAMPLES)) & (RING_CELLS - 1);
}
