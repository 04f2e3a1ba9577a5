/* Where in epoch time a new stream begins. */
import type { Arrival } from './arrival';

/** What a bed has from its earlier streams. */
export interface SignalHistory {
  /** The time of the last sample. */
  readonly endMs: number;
  /** When that sample arrived, if it is known. A stream with a `t` from before then may repeat the history. */
  readonly arrivalMs?: number;
}

/** A stream's clock is steered from `epochMs` on, and all its times are given `shiftMs` later than that. */
export interface Origin {
  readonly epochMs: number;
  readonly shiftMs: number;
}

/** A `t` within this distance of the stream's own time steers it; any other is ignored. */
export const AGREEMENT_MS = 2000;

/** An earlier `t` counts from boot, or comes from a clock that was never set. */
const EARLIEST_EPOCH_MS = Date.UTC(2020, 0, 1);
/** An accelerated replay may be this far ahead when the service first sees it. */
const MAX_AHEAD_MS = 24 * 3600_000;
/** A first frame that took longer than this to arrive is one that is sent again, or was held back. */
const MAX_LIVE_DELAY_MS = 5000;
/** Between a bed's history and a stream that is moved to follow it: ahead of the clock, and near it. */
const SEAM_GAP_MS = 1000;
const NARROW_SEAM_GAP_MS = 50;

/** The time that a frame gives itself: its `t` if that can be true, or else what its arrival says. */
export function claimedMs(arrival: Arrival): number {
  return epochTimeOf(arrival) ?? liveMs(arrival);
}

/** A fast replay leaves history in the future. Live signal then follows it, so that the two do not mix. */
export function usualStartMs(first: Arrival, history?: SignalHistory): number {
  const epochMs = claimedMs(first);
  const isLive = epochMs >= liveMs(first) - MAX_LIVE_DELAY_MS && !isAhead(epochMs, first);
  const isNew = (epochTimeOf(first) ?? Infinity) >= (history?.arrivalMs ?? -Infinity);
  return isLive && isNew && history && isAhead(history.endMs, first) ? history.endMs + SEAM_GAP_MS : epochMs;
}

/** For new signal that claims a time within the history. A clock that is only a little off is still followed. */
export function startAfterMs(first: Arrival, { endMs }: SignalHistory): number {
  if (endMs - claimedMs(first) <= AGREEMENT_MS) return endMs + NARROW_SEAM_GAP_MS;
  return isAhead(endMs, first) ? endMs + SEAM_GAP_MS : Math.max(liveMs(first), endMs + NARROW_SEAM_GAP_MS);
}

/** A start ahead of the clock is a lasting shift, as steering would otherwise work it off. */
export function originAt(startMs: number, first: Arrival): Origin {
  const isSteerable = Math.abs(startMs - claimedMs(first)) <= AGREEMENT_MS || !isAhead(startMs, first);
  if (isSteerable) return { epochMs: startMs, shiftMs: 0 };
  const isClaimLive = Math.abs(claimedMs(first) - liveMs(first)) <= MAX_LIVE_DELAY_MS;
  const epochMs = isClaimLive ? claimedMs(first) : liveMs(first);
  return { epochMs, shiftMs: startMs - epochMs };
}

function epochTimeOf({ frame: { timeMs = 0 }, arrivalMs }: Arrival): number | undefined {
  return timeMs >= EARLIEST_EPOCH_MS && timeMs <= arrivalMs + MAX_AHEAD_MS ? timeMs : undefined;
}

function liveMs({ arrivalMs, durationMs }: Arrival): number {
  return arrivalMs - durationMs;
}

function isAhead(epochMs: number, { arrivalMs }: Arrival): boolean {
  return epochMs > arrivalMs + AGREEMENT_MS;
}
