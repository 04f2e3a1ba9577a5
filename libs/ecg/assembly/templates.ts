/* QRS complexes against templates, by their slopes. Slopes, unlike levels, all but ignore wander and motion. */
import { LANES, LeadPart, ShapePart, TEMPLATE_BEFORE_SAMPLES, TEMPLATE_LENGTH } from '../src/kernels/layout';
import { FitSlot } from '../src/kernels/result-slots';
import { blend, dot } from './arrays';
import { add, all, evens, fourAt, from, mul, odds, setFour, setResult, sub, TINY, total } from './floats';
import { samplesOf } from './rings';

/** A complex may be moved this far to fit a template. */
const MAX_SHIFT_SAMPLES = 12;

/** Half the period of a narrow complex: the wider search cannot step over a peak of the correlation. */
const COARSE_SHIFT_SAMPLES = 4;

/** From this correlation, climbing leads to the best shift. Below the other, no shift will make it a fit. */
const ON_THE_SLOPE_MATCH: f64 = 0.6;
const HOPELESS_MATCH: f64 = 0.25;

/** A window holds its even slopes and then its odd ones, so that those of any shift lie side by side. */
const HALF_WINDOW = TEMPLATE_LENGTH + MAX_SHIFT_SAMPLES;
const FIRST_WINDOW = memory.data(8 * HALF_WINDOW, 16);
const SECOND_WINDOW = memory.data(8 * HALF_WINDOW, 16);

function loadWindow(window: usize, lead: usize, centre: i32): void {
  const start = centre - TEMPLATE_BEFORE_SAMPLES - MAX_SHIFT_SAMPLES - 2;
  const samples = samplesOf(lead + LeadPart.Filtered, start, 2 * HALF_WINDOW + LANES);
  for (let index = 0; index < HALF_WINDOW; index += LANES) {
    const early = slopesOf(from(samples, 2 * index));
    const late = slopesOf(from(samples, 2 * index + LANES));
    setFour(window, index, evens(early, late));
    setFour(window, HALF_WINDOW + index, odds(early, late));
  }
}

function slopesOf(samples: usize): v128 {
  return sub(add(fourAt(samples, 4), fourAt(samples, 3)), add(fourAt(samples, 1), fourAt(samples, 0)));
}

function shifted(window: usize, shift: i32): usize {
  const start = MAX_SHIFT_SAMPLES + shift;
  return from(window, (start & 1) * HALF_WINDOW + (start >> 1));
}

/** Adds a complex to the mean of up to `memory` of them. */
export function learnTemplate(shape: usize, lead: usize, centre: i32, memory: i32): void {
  const count = min(memory, load<i32>(shape + ShapePart.Count) + 1);
  loadWindow(FIRST_WINDOW, lead, centre);
  blend(shape, shifted(FIRST_WINDOW, 0), TEMPLATE_LENGTH, 1 / f32(count));
  store<f32>(shape + ShapePart.Energy, dot(shape, shape, TEMPLATE_LENGTH));
  store<i32>(shape + ShapePart.Count, count);
}

/** It stays for `fitComplex` until another is loaded or learned. */
export function loadComplex(first: usize, second: usize, centre: i32): void {
  loadWindow(FIRST_WINDOW, first, centre);
  if (second !== first) loadWindow(SECOND_WINDOW, second, centre);
}

/** Also leaves the size of the complex against the template's in the results. */
function correlate(slopes: usize, shape: usize, gainSlot: i32): f64 {
  let products = all(0);
  let squares = all(0);
  for (let index = 0; index < TEMPLATE_LENGTH; index += LANES) {
    const values = fourAt(slopes, index);
    products = add(products, mul(values, fourAt(shape, index)));
    squares = add(squares, mul(values, values));
  }
  const energy = f64(total(squares));
  const knownEnergy = f64(load<f32>(shape + ShapePart.Energy));
  setResult(gainSlot, sqrt(energy / (knownEnergy + TINY)));
  return f64(total(products)) / (sqrt(energy * knownEnergy) + TINY);
}

/** A lead that has never seen the shape has no say. */
function matchAt(onFirst: usize, onSecond: usize, firstShare: f64, shift: i32): f64 {
  let firstMatch = correlate(shifted(FIRST_WINDOW, shift), onFirst, FitSlot.FirstGain);
  const hasSecond = onSecond !== onFirst && load<i32>(onSecond + ShapePart.Count) > 0;
  const secondMatch = hasSecond
    ? correlate(shifted(SECOND_WINDOW, shift), onSecond, FitSlot.SecondGain)
    : firstMatch;
  if (!hasSecond) setResult(FitSlot.SecondGain, 1);
  if (load<i32>(onFirst + ShapePart.Count) === 0) firstMatch = secondMatch;
  setResult(FitSlot.Shift, shift);
  setResult(FitSlot.FirstMatch, firstMatch);
  setResult(FitSlot.SecondMatch, secondMatch);
  return firstShare * firstMatch + (1 - firstShare) * secondMatch;
}

/** Slides the loaded complex along a shape's templates, and returns the best correlation that it finds. */
export function fitComplex(onFirst: usize, onSecond: usize, firstShare: f64, isThorough: bool): f64 {
  let shift = 0;
  let match = matchAt(onFirst, onSecond, firstShare, 0);
  if (isThorough && match < ON_THE_SLOPE_MATCH) {
    for (
      let tried = -2 * COARSE_SHIFT_SAMPLES;
      tried <= 2 * COARSE_SHIFT_SAMPLES;
      tried += COARSE_SHIFT_SAMPLES
    ) {
      const other = tried === 0 ? match : matchAt(onFirst, onSecond, firstShare, tried);
      if (other <= match) continue;
      match = other;
      shift = tried;
    }
  }
  const start = shift;
  for (let direction = 1; direction >= -1 && shift === start && match > HOPELESS_MATCH; direction -= 2) {
    while (abs(shift + direction) <= MAX_SHIFT_SAMPLES) {
      const other = matchAt(onFirst, onSecond, firstShare, shift + direction);
      if (other <= match) break;
      match = other;
      shift += direction;
    }
  }
  return matchAt(onFirst, onSecond, firstShare, shift);
}
