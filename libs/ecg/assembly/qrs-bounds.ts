/* The bounds of the QRS complex in the trace. The values were chosen on the development half of LUDB. */
import { LANES, TRACE_BEAT_AT, TRACE_LENGTH } from '../src/kernels/layout';
import { WaveSlot } from '../src/kernels/result-slots';
import { highestOf, indexOf } from './arrays';
import { add, all, fourAt, from, gap, mul, oneAt, setFour, setResult, total } from './floats';
import { samplesIn, TRACE } from './trace';

const EARLIEST = TRACE_BEAT_AT - samplesIn(130);
const LATEST = TRACE_BEAT_AT + samplesIn(170);
const CORE_RADIUS = samplesIn(70);

const NOISE_SHARE: f32 = 0.25;
const NOISE_FROM = TRACE_BEAT_AT - samplesIn(250);
const NOISE_SAMPLES = samplesIn(125);

/** A slope counts as flat below a floor, plus shares of the steepest slope and of the noise. */
const ONSET_FLOOR_MV: f32 = 0.003;
const ONSET_STEEPEST_SHARE: f32 = 0.03;
const END_FLOOR_MV: f32 = 0.004;
const END_STEEPEST_SHARE: f32 = 0.05;

/** The most that one steep sample adds to the balance; a flat one takes up to 1. */
const ONSET_LARGEST_GAIN: f32 = 1;
const END_LARGEST_GAIN: f32 = 0.5;

/** The bar rises with each sample, so that the slope of a near P wave is not taken in. */
const ONSET_TOLL: f32 = 0.02;

/** A wave leaves the baseline before its slope is measurable. */
const ONSET_MARGIN = samplesIn(12);
const END_MARGIN = samplesIn(8);

/** In mV a sample. */
const SLOPES = memory.data(4 * TRACE_LENGTH, 16);

export function findQrsBounds(): void {
  for (let at = EARLIEST; at < LATEST; at += LANES) {
    setFour(SLOPES, at, mul(all(0.25), gap(fourAt(TRACE, at + 2), fourAt(TRACE, at - 2))));
  }
  const coreStart = TRACE_BEAT_AT - CORE_RADIUS;
  const core = from(SLOPES, coreStart);
  const topSlope = highestOf(core, 2 * CORE_RADIUS + 1);
  const steepest = topSlope > 0 ? coreStart + indexOf(core, 2 * CORE_RADIUS + 1, topSlope) : TRACE_BEAT_AT;
  const noise = NOISE_SHARE * roughnessMv();
  const flatBefore = ONSET_FLOOR_MV + ONSET_STEEPEST_SHARE * topSlope + noise;
  const flatAfter = END_FLOOR_MV + END_STEEPEST_SHARE * topSlope + noise;
  setResult(
    WaveSlot.Onset,
    edge(steepest, EARLIEST, flatBefore, ONSET_LARGEST_GAIN, ONSET_TOLL) - ONSET_MARGIN,
  );
  setResult(WaveSlot.End, edge(steepest, LATEST, flatAfter, END_LARGEST_GAIN, 0) + END_MARGIN);
}

/** The mean second difference before the QRS, which slow waves hardly touch. */
function roughnessMv(): f32 {
  let sums = all(0);
  for (let at = NOISE_FROM; at < NOISE_FROM + NOISE_SAMPLES; at += LANES) {
    const middle = fourAt(TRACE, at);
    sums = add(sums, gap(add(middle, middle), add(fourAt(TRACE, at + 1), fourAt(TRACE, at - 1))));
  }
  return total(sums) / f32(NOISE_SAMPLES);
}

/**
 * Walks away from the steepest point, gaining at steep samples and losing at flat ones, and stops where the
 * balance is highest. So the flat top of a Q or S wave is crossed, and a lone blip farther out is not reached.
 */
function edge(steepest: i32, limit: i32, flatSlope: f32, largestGain: f32, tollPerSample: f32): i32 {
  const perFlatSlope = f32(1) / flatSlope;
  const direction = limit > steepest ? 1 : -1;
  let balance: f32 = 0;
  let bestBalance = all(0);
  let best = steepest;
  let toll = tollPerSample;
  for (let at = steepest + direction; at !== limit; at += direction) {
    // Vector extremes need no branch, and these branches could not be foreseen.
    const gain = f32x4.pmin(all(oneAt(SLOPES, at) * perFlatSlope - 1), all(largestGain));
    balance += f32x4.extract_lane(gain, 0) - toll;
    toll += tollPerSample;
    best = select(at, best, balance > f32x4.extract_lane(bestBalance, 0));
    bestBalance = f32x4.pmax(bestBalance, all(balance));
  }
  return best;
}
