import { clamp, rateFor, toward } from '../numbers';
import type { Channel } from '../signal/channel';
import type { Step } from '../signal/step';
import { TICK_S, TICK_SAMPLES } from '../ticks';
import { isEstablished } from '../ventricles/ventricles';

/** How far from the baseline a flat line may lie: as a share of the QRS height, and at least in mV. */
const NEAR = { share: 0.25, leastMv: 0.15 };
/** The same for the mean of the last half minute, which a drift to the rail leaves behind. */
const NEAR_MEAN = { share: 0.5, leastMv: 0.7 };
const MEAN_TICKS = 120;
/** The baseline moves by at most this share of what counts as near in a tick, so that waves hardly pull it. */
const BASELINE_STEP = 0.25;
/** One sample a tick is looked at, each time at another place, so that no heart rate can keep step with it. */
const SAMPLE_STRIDE = 23;

/** By now the detector has told of the last complex before the flat line. */
const DETECTED_AFTER_S = 0.75;
/** A shape that has come this often is a beat, and not the jerk of an electrode. */
const WHOLE_BEAT_COUNT = 3;

/**
 * Tells a heart that has stopped on a noiseless input, such as a patient simulator, from a lead that came off:
 * its flat line begins at the baseline after a whole beat, and no other lead beats on. Call it once `flatS` is set.
 */
export function followStandstill(lead: Channel, step: Step): void {
  const levelMv = lead.rawMv[(SAMPLE_STRIDE * lead.liveTicks) % TICK_SAMPLES];
  const nearMv = Math.max(NEAR.leastMv, NEAR.share * lead.qrsHeight);
  if (lead.flatS === 0) {
    lead.isAtRest = false;
  } else if (lead.flatS === TICK_S) {
    const nearMeanMv = Math.max(NEAR_MEAN.leastMv, NEAR_MEAN.share * lead.qrsHeight);
    const isAtBaseline = Math.abs(levelMv - lead.baselineMv) <= nearMv || step.ventricles.isSuspect;
    const wasLive = lead.state === 'usable' || lead.state === 'noisy';
    lead.isAtRest = wasLive && isAtBaseline && Math.abs(levelMv - lead.meanMv) <= nearMeanMv;
  } else if (lead.flatS >= DETECTED_AFTER_S) {
    lead.isAtRest &&= followsWholeBeat(step.endS - lead.flatS, step);
  }
  if (Number.isNaN(levelMv)) return;
  const stepMv = lead.liveTicks === 0 ? Infinity : BASELINE_STEP * nearMv;
  lead.baselineMv += clamp(levelMv - lead.baselineMv, -stepMv, stepMv);
  lead.meanMv = toward(lead.meanMv, levelMv, rateFor(++lead.liveTicks, MEAN_TICKS));
}

function followsWholeBeat(flatFromS: number, { lastQrsS, lastShape, ventricles }: Step): boolean {
  if (lastQrsS !== null && lastQrsS > flatFromS + TICK_S) return false;
  return (lastShape?.count ?? 0) >= WHOLE_BEAT_COUNT || isEstablished(ventricles.fibrillation);
}
