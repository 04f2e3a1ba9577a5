import { SECOND_MS, type TimeSpan, Waveform } from '@wardbeat/display';
import type { BedAddress } from '@wardbeat/protocol';
import type { Findings } from '@wardbeat/report';
import { nowMs } from '../state/clock';
import { api } from './routes';

export async function loadWaveform(bed: BedAddress, span: TimeSpan): Promise<Waveform> {
  const [chunks, beats] = await Promise.all([api.waveform(bed, span), api.beats(bed, span)]);
  return Waveform.of(chunks, beats);
}

/**
 * The last `durationMs` of the current stay. An accelerated replay puts its end ahead of the clock, and a device
 * that sends what it had buffered puts its start before the admission.
 */
export async function recentSpan(bed: BedAddress, durationMs: number): Promise<TimeSpan> {
  const [{ admittedAt, lastSampleAt }, first] = await Promise.all([api.bed(bed), api.firstVitals(bed)]);
  const toMs = Math.max(nowMs.peek(), lastSampleAt ?? 0);
  const startMs = Math.min(admittedAt ?? toMs, first ? first.t - SECOND_MS : Infinity);
  return { fromMs: Math.min(toMs - 1, Math.max(toMs - durationMs, startMs)), toMs };
}

export async function loadFindings(bed: BedAddress, span: TimeSpan): Promise<Findings> {
  // A rhythm or an alarm that began before the span can reach into it.
  const upToEnd = { fromMs: 0, toMs: span.toMs };
  const [beats, rhythms, alarms] = await Promise.all([
    api.beats(bed, span),
    api.rhythms(bed, upToEnd),
    api.alarmsOfBed(bed, upToEnd),
  ]);
  return {
    span,
    beats,
    rhythms,
    alarms: alarms.filter(({ endedAt }) => endedAt === null || endedAt >= span.fromMs),
  };
}
