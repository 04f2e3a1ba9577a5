/*
 * The InfluxDB schema, as docs/influxdb.md describes it. A point's series and time follow from its event alone,
 * so writing it again changes nothing. Tags come from short fixed lists or name a bed; free text is a field.
 */
import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import type { Live } from '@wardbeat/protocol';
import type { AlarmMessage } from '../../store/alarm-store';
import type { StoredEvent } from '../../store/segments/event-codec';
import type { BedRecord } from '../../store/ward-store';
import { describeReason } from '../describe-reason';
import { formatPoint, formatSeries, type Fields } from '../line-protocol';

/** Rises only when a name changes its meaning or type. New fields and measurements need no new version. */
export const SCHEMA_VERSION = 1;

export function eventPoint(event: Live<StoredEvent>): string {
  const { ward, bed } = event;
  const point = (measurement: string, fields: Fields, method?: string): string => {
    const tags: Record<string, string> = method === undefined ? { bed, ward } : { bed, method, ward };
    return formatPoint(formatSeries(measurement, tags), fields, Math.round(event.t));
  };
  switch (event.type) {
    case 'beat': {
      const { label, confidence, method, rr, prMs, qrsMs, qtMs, qtcMs } = event;
      if (method) return point('opinions', { class: event.class, label, confidence }, method);
      return point('beats', { class: event.class, label, confidence, rrS: rr, prMs, qrsMs, qtMs, qtcMs });
    }
    case 'window':
      return point('opinions', { label: event.label, durationS: event.duration }, event.method);
    case 'rhythm':
      return point('rhythms', { rhythm: event.rhythm });
    case 'vitals': {
      const { heartRate, pvcPerMinute, pvcBurden, afBurden, sdnnMs, rmssdMs, qtcMs } = event;
      const rhythm = event.rhythm ?? 'unknown';
      const quality = Math.max(...Object.values(event.quality));
      const variability = { sdnnMs, rmssdMs };
      return point('vitals', {
        heartRate,
        rhythm,
        pvcPerMinute,
        pvcBurden,
        afBurden,
        ...variability,
        qtcMs,
        quality,
      });
    }
  }
}

/** One point for each episode, at its onset. Each change of the alarm overwrites the fields. */
export function alarmPoint(alarm: AlarmMessage): string {
  const { ward, bed, kind, priority, onset, endedAt, acknowledgedAt } = alarm;
  const fields = {
    id: alarm.id,
    title: ALARM_CATALOGUE[kind].title,
    state: alarm.state,
    reason: describeReason(alarm),
    raisedAt: alarm.raisedAt,
    endedAt,
    durationS: endedAt === null ? null : (endedAt - onset) / 1000,
    acknowledgedAt,
    responseS: acknowledgedAt === null ? null : (acknowledgedAt - alarm.waitingSince) / 1000,
    escalated: alarm.escalated,
    reminders: alarm.reminders ?? 0,
    switchedOff: alarm.switchedOff ?? false,
    silent: alarm.silent || (alarm.quiet === true && !alarm.reminders),
    repeat: alarm.repeat ?? false,
    verdict: String(alarm.verdict ?? 'none'),
  };
  return formatPoint(formatSeries('alarms', { bed, kind, priority, ward }), fields, Math.round(onset));
}

export function bedPoint(record: BedRecord, withLabel: boolean, nowMs: number): string {
  const { ward, bed, state, stay, label } = record;
  const fields = { state, stay, label: withLabel ? label : '' };
  return formatPoint(formatSeries('beds', { bed, ward }), fields, nowMs);
}

export function healthPoint(instance: string, health: Fields, nowMs: number): string {
  return formatPoint(formatSeries('health', { instance }), { schema: SCHEMA_VERSION, ...health }, nowMs);
}
