/* The slopes of the coarse signal in chosen stretches of a window, and their autocorrelation. */
import { COARSE_STRIDE, LANES, LONGEST_RIPPLE_LAG, RIPPLE_POINTS } from '../src/kernels/layout';
import { RippleSlot } from '../src/kernels/result-slots';
import { readCoarse } from './coarse';
import { add, all, first, fourAt, from, mul, setFour, setResult, sub, total } from './floats';

const PIECE_POINTS = 128;
const WORD_BITS = 64;
const WORDS = RIPPLE_POINTS / WORD_BITS;
/** Past the window the slopes stay 0. */
const PADDED_POINTS = RIPPLE_POINTS + LONGEST_RIPPLE_LAG + 2 * LANES;

const LEVELS = memory.data(4 * (RIPPLE_POINTS + LANES), 16);
const SLOPES = memory.data(4 * PADDED_POINTS, 16);
/** A bit for each point that lies in a stretch. */
const OPEN = memory.data(8 * (WORDS + 1), 16);

export function loadRipple(ring: usize, firstSample: i32): void {
  for (let point = 0; point < RIPPLE_POINTS; point += PIECE_POINTS) {
    readCoarse(ring, firstSample + point * COARSE_STRIDE, from(LEVELS, point), PIECE_POINTS);
  }
}

/** `bounds` holds the first point and the end of `count` stretches, in order, with 4 points or more between them. */
export function openRipple(bounds: usize, count: i32): void {
  for (let point = 0; point < PADDED_POINTS; point += LANES) setFour(SLOPES, point, all(0));
  for (let word = 0; word < WORDS; word++) store<u64>(OPEN + 8 * word, 0);
  let sizes = all(0);
  for (let stretch = 0; stretch < count; stretch++) {
    const end = i32(load<f32>(from(bounds, 2 * stretch + 1)));
    for (let point = i32(load<f32>(from(bounds, 2 * stretch))); point < end; point += LANES) {
      const slopes = first(end - point, sub(fourAt(LEVELS, point + 1), fourAt(LEVELS, point - 1)));
      setFour(SLOPES, point, slopes);
      sizes = add(sizes, f32x4.abs(slopes));
      const bits = ((1 << min(LANES, end - point)) - 1) << (point & 7);
      store<u16>(OPEN + (point >> 3), i32(load<u16>(OPEN + (point >> 3))) | bits);
    }
  }
  setResult(RippleSlot.Sizes, total(sizes));
}

/** The sum of the products of slopes `lag` apart. The results say how many such pairs there are. */
export function correlateRipple(lag: i32): f32 {
  let pairs: u64 = 0;
  for (let word = OPEN; word < OPEN + 8 * WORDS; word += 8) {
    const later = (load<u64>(word) >> lag) | ((load<u64>(word, 8) << 1) << (WORD_BITS - 1 - lag));
    pairs += popcnt(load<u64>(word) & later);
  }
  setResult(RippleSlot.Pairs, f64(pairs));
  let sums = all(0);
  for (let slopes = SLOPES; slopes < from(SLOPES, RIPPLE_POINTS); slopes = from(slopes, 4 * LANES)) {
    const later = from(slopes, lag);
    const early = add(productsAt(slopes, later, 0), productsAt(slopes, later, 1));
    sums = add(sums, add(early, add(productsAt(slopes, later, 2), productsAt(slopes, later, 3))));
  }
  return total(sums);
}

function productsAt(a: usize, b: usize, group: i32): v128 {
  return mul(fourAt(a, group * LANES), fourAt(b, group * LANES));
}
