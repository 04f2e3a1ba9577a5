import { kernels, results } from '../kernels/kernels';
import { EnvelopeSlot } from '../kernels/result-slots';
import { clamp } from '../numbers';
import type { Channel } from '../signal/channel';
import type { Step } from '../signal/step';
import { type LeadState, TICK_S } from '../ticks';
import { followStandstill } from './standstill';

/** A live electrode always moves by more than this in a tick. */
const FLAT_MV = 0.002;
const OFF_AFTER_FLAT_S = 2;

/** Noise is weighed against a QRS complex of at least this size, so that a quiet asystole stays usable. */
const MIN_QRS_HEIGHT = 0.25;

/** The floor as a share of the QRS height: clean up to the first, unreadable from the second. */
const CLEAN_NOISE = 0.08;
const UNREADABLE_NOISE = 0.55;
const NOISY_BELOW_QUALITY = 0.4;

/** Keeps two clean leads at about the same weight, however clean the better one is. */
const WEIGHT_NOISE_OFFSET = 0.1;

/** Judges one lead after a step: its state, its quality over the last second, and its weight. */
export function assessLead(lead: Channel, step: Step): void {
  // The last step is mostly padding, which says nothing about the lead.
  if (step.last && lead.isAssessed) return;
  lead.isAssessed = true;
  kernels.measureEnvelope(lead.at, step.endSample);
  lead.floor = results[EnvelopeSlot.Floor];
  lead.recentPeak = results[EnvelopeSlot.RecentPeak];
  lead.flatS = lead.travelMv < FLAT_MV ? lead.flatS + TICK_S : 0;
  followStandstill(lead, step);
  const quality = liveQuality(lead);
  lead.state = stateOf(lead, step.leadOff, quality);
  const isLive = lead.state === 'usable' || lead.state === 'noisy';
  lead.quality = isLive ? quality : 0;
  const height = Math.min(lead.recentPeak, lead.qrsHeight || Infinity);
  const carriesSignal = isLive && lead.flatS === 0 && height > 0;
  const doubt = lead.floor / height + WEIGHT_NOISE_OFFSET;
  lead.weight = carriesSignal ? 1 / (doubt * doubt) : 0;
}

function liveQuality({ floor, qrsHeight, recentPeak }: Channel): number {
  const noise = floor / Math.max(qrsHeight || recentPeak, MIN_QRS_HEIGHT);
  return clamp((UNREADABLE_NOISE - noise) / (UNREADABLE_NOISE - CLEAN_NOISE), 0, 1);
}

function stateOf({ travelMv, flatS, isAtRest }: Channel, leadOff: boolean, quality: number): LeadState {
  if (Number.isNaN(travelMv)) return leadOff ? 'off' : 'missing';
  if (flatS >= OFF_AFTER_FLAT_S && !isAtRest) return 'off';
  return quality < NOISY_BELOW_QUALITY ? 'noisy' : 'usable';
}
