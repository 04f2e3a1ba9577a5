import { type TimeSpan, Waveform } from '@wardbeat/display';
import type { StayDetails } from '@wardbeat/protocol';
import type { Findings } from '@wardbeat/report';
import { nowMs } from '../state/clock';
import { api, type StayId } from './routes';

export async function loadWaveform(stay: StayId, span: TimeSpan): Promise<Waveform> {
  const [chunks, beats] = await Promise.all([api.waveform(stay, span), api.beats(stay, span)]);
  return Waveform.of(chunks, beats);
}

/** An accelerated replay puts a stay's end ahead of the clock. */
export function spanOfStay({ admittedAt, dischargedAt, firstSampleAt, lastSampleAt }: StayDetails): TimeSpan {
  const toMs =
    dischargedAt === null ? Math.max(nowMs.peek(), lastSampleAt ?? 0) : (lastSampleAt ?? dischargedAt);
  return { fromMs: Math.min(admittedAt, firstSampleAt ?? Infinity, toMs - 1), toMs };
}

export function lastOf({ fromMs, toMs }: TimeSpan, durationMs: number): TimeSpan {
  return { fromMs: Math.max(fromMs, toMs - durationMs), toMs };
}

export async function recentSpan(stay: StayId, durationMs: number): Promise<TimeSpan> {
  return lastOf(spanOfStay(await api.stay(stay)), durationMs);
}

export async function loadFindings(stay: StayId, span: TimeSpan): Promise<Findings> {
  // A rhythm or an alarm that began before the span can reach into it.
  const upToEnd = { fromMs: 0, toMs: span.toMs };
  const [beats, rhythms, alarms] = await Promise.all([
    api.beats(stay, span),
    api.rhythms(stay, upToEnd),
    api.alarmsOfStay(stay, upToEnd),
  ]);
  return {
    span,
    beats,
    rhythms,
    alarms: alarms.filter(({ endedAt }) => endedAt === null || endedAt >= span.fromMs),
  };
}
