/*
 * What is pushed to Grafana Live. The lines carry no tags: Grafana would make a set of columns for each value,
 * and a panel cannot choose among them. The ward and bed are in the measurement, and so in the channel's name.
 */
import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import type { BedAddress, Live, VitalsEvent, WaveformEvent } from '@wardbeat/protocol';
import type { AlarmMessage } from '../../store/alarm-store';
import { describeReason } from '../describe-reason';
import { formatPoint } from '../line-protocol';

/** One line for the ward's channel, and one for the bed's. */
export function alertLines(alarm: AlarmMessage, timeMs: number): string[] {
  const { id, ward, bed, kind, priority, state, repeat = false } = alarm;
  const reason = describeReason(alarm);
  const fields = { id, bed, kind, alarm: ALARM_CATALOGUE[kind].title, priority, state, reason, repeat };
  return [`alerts.${ward}`, `alerts.${ward}.${bed}`].map((path) =>
    formatPoint(path, fields, nanoseconds(timeMs)),
  );
}

export function vitalsLine({ ward, bed, t, heartRate, pvcPerMinute, rhythm }: Live<VitalsEvent>): string {
  return formatPoint(
    `vitals.${ward}.${bed}`,
    { heartRate, pvcPerMinute, rhythm: rhythm ?? 'unknown' },
    nanoseconds(t),
  );
}

/** Replaces the last vitals on a panel, where they would otherwise stay as if they were current. */
export function noSignalLine({ ward, bed }: BedAddress, timeMs: number): string {
  return formatPoint(`vitals.${ward}.${bed}`, { rhythm: 'no-signal' }, nanoseconds(timeMs));
}

/** The first lead. A missing sample leaves a gap. */
export function waveformLines({ ward, bed, t, fs, leads }: Live<WaveformEvent>): string[] {
  const path = `waveform.${ward}.${bed}`;
  const [samplesMv] = Object.values(leads);
  return samplesMv.flatMap((mV, index) =>
    mV === null ? [] : formatPoint(path, { mV }, nanoseconds(t + (index * 1000) / fs)),
  );
}

/** Grafana reads nanoseconds, which a double cannot hold, and passes on only the milliseconds. */
function nanoseconds(timeMs: number): string {
  return `${Math.round(timeMs)}000000`;
}
