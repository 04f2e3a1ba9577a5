/* The waveform of a whole beat: its outline, and its likeness to another. */
import { LANES, LeadPart, QRS_END, QRS_START, WAVE_CENTRE, WAVE_LENGTH } from '../src/kernels/layout';
import { LikenessSlot, OutlineSlot } from '../src/kernels/result-slots';
import { dot, highestOf, indexOf, lowestOf, sumOf } from './arrays';
import { add, all, first, fourAt, from, gap, highest, mul, oneAt, pairSums } from './floats';
import { setFour, setResult, sub, TINY, total } from './floats';
import { samplesOf } from './rings';

const QRS_LENGTH = QRS_END - QRS_START;

/** The complex lasts while its slope keeps returning to this share of the steepest one. */
const ACTIVE_SLOPE: f32 = 0.14;
const LONGEST_LULL_POINTS = 3;
const EARLIEST_ONSET = WAVE_CENTRE - 18;
const LATEST_OFFSET = WAVE_CENTRE + 22;

const T_WAVE_START = WAVE_CENTRE + 20;

/** A pacing spike is looked for this far before the centre of the complex. */
const SPIKE_REACH_SAMPLES = 32;

const SLOPES = memory.data(4 * WAVE_LENGTH, 16);

export function readWaveform(lead: usize, centre: i32, wave: usize): void {
  const samples = samplesOf(lead + LeadPart.Filtered, centre - 2 * WAVE_CENTRE, 2 * WAVE_LENGTH);
  for (let index = 0; index < WAVE_LENGTH; index += LANES) {
    setFour(
      wave,
      index,
      mul(all(0.5), pairSums(fourAt(samples, 2 * index), fourAt(samples, 2 * index + LANES))),
    );
  }
}

/** The sharpest corner in the first half of the complex. */
export function spikeOf(lead: usize, centre: i32): f32 {
  const samples = samplesOf(
    lead + LeadPart.Filtered,
    centre - SPIKE_REACH_SAMPLES - 1,
    SPIKE_REACH_SAMPLES + 2,
  );
  let sharpest = all(0);
  for (let index = 0; index < SPIKE_REACH_SAMPLES; index += LANES) {
    const middle = fourAt(samples, index + 1);
    const corners = gap(add(middle, middle), add(fourAt(samples, index), fourAt(samples, index + 2)));
    sharpest = f32x4.pmax(sharpest, corners);
  }
  return highest(sharpest);
}

export function measureOutline(wave: usize): void {
  for (let index = EARLIEST_ONSET; index < LATEST_OFFSET; index += LANES) {
    setFour(SLOPES, index, mul(all(0.5), gap(fourAt(wave, index + 1), fourAt(wave, index - 1))));
  }
  const qrs = from(wave, QRS_START);
  const slopes = from(SLOPES, QRS_START);
  const amplitude = f64(highestOf(qrs, QRS_LENGTH) - lowestOf(qrs, QRS_LENGTH)) + TINY;
  const topSlope = highestOf(slopes, QRS_LENGTH);
  const isFlat = !(topSlope > f32(TINY));
  const steepest = isFlat ? f32(TINY) : topSlope;
  const steepestAt = isFlat ? WAVE_CENTRE : QRS_START + indexOf(slopes, QRS_LENGTH, topSlope);
  const onset = edgeOf(steepestAt, EARLIEST_ONSET, ACTIVE_SLOPE * steepest);
  setResult(OutlineSlot.Amplitude, amplitude);
  setResult(OutlineSlot.Bluntness, amplitude / steepest);
  setResult(OutlineSlot.Duration, edgeOf(steepestAt, LATEST_OFFSET, ACTIVE_SLOPE * steepest) - onset);
  setResult(OutlineSlot.Rise, steepestAt - onset);
  measureAreas(wave, (oneAt(wave, onset - 1) + oneAt(wave, onset - 2)) / 2, amplitude);
}

/** Walks from `start` toward `limit`, to the last point of the complex. */
function edgeOf(start: i32, limit: i32, activeSlope: f32): i32 {
  const direction = limit > start ? 1 : -1;
  let edge = start;
  for (let index = start; index !== limit && abs(index - edge) <= LONGEST_LULL_POINTS; index += direction) {
    edge = select(index, edge, oneAt(SLOPES, index) >= activeSlope);
  }
  return edge;
}

function measureAreas(wave: usize, baseline: f32, amplitude: f64): void {
  let areas = all(0);
  let bulks = all(0);
  let squares = all(0);
  for (let index = QRS_START; index < QRS_END; index += LANES) {
    const levels = first(QRS_END - index, sub(fourAt(wave, index), all(baseline)));
    areas = add(areas, levels);
    bulks = add(bulks, f32x4.abs(levels));
    squares = add(squares, mul(levels, levels));
  }
  const slopes = from(SLOPES, QRS_START);
  const bulk = f64(total(bulks));
  const tWave = f64(meanOf(from(wave, T_WAVE_START), WAVE_LENGTH - T_WAVE_START) - baseline);
  setResult(OutlineSlot.Slowness, sqrt(f64(total(squares)) / (f64(dot(slopes, slopes, QRS_LENGTH)) + TINY)));
  setResult(OutlineSlot.Bulk, bulk / amplitude);
  setResult(OutlineSlot.Discordance, (-(f64(total(areas)) / (bulk + TINY)) * tWave) / amplitude);
}

function meanOf(array: usize, count: i32): f32 {
  return sumOf(array, count) / f32(count);
}

/** Compares a stretch of two waveforms, each without its mean. Returns the RMS of their difference. */
export function compareWaves(wave: usize, known: usize, start: i32, end: i32): f64 {
  const level = all(meanOf(from(wave, start), end - start));
  const knownLevel = all(meanOf(from(known, start), end - start));
  let squares = all(0);
  let knownSquares = all(0);
  let products = all(0);
  let differences = all(0);
  for (let index = start; index < end; index += LANES) {
    const values = first(end - index, sub(fourAt(wave, index), level));
    const knownValues = first(end - index, sub(fourAt(known, index), knownLevel));
    const apart = sub(values, knownValues);
    squares = add(squares, mul(values, values));
    knownSquares = add(knownSquares, mul(knownValues, knownValues));
    products = add(products, mul(values, knownValues));
    differences = add(differences, mul(apart, apart));
  }
  const energy = max(TINY, f64(total(squares)));
  const knownEnergy = max(TINY, f64(total(knownSquares)));
  const difference = f64(total(differences));
  setResult(LikenessSlot.Correlation, f64(total(products)) / sqrt(energy * knownEnergy));
  setResult(LikenessSlot.Distance, difference / (energy + knownEnergy));
  return sqrt(difference / (end - start));
}
