import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import type { AlarmState } from '@wardbeat/protocol';
import type { AlarmMessage } from '../../store/alarm-store';
import { describeReason } from '../describe-reason';

export interface WebhookMessage {
  /** The same in every attempt. It has no full stop, which separates the signed parts. */
  id: string;
  body: string;
}

/** The message for a change that a person on call needs to hear of; null for others, such as masking. */
export function webhookMessage(alarm: AlarmMessage, stationUrl: string): WebhookMessage | null {
  const change = changeOf(alarm);
  if (change === null) return null;
  const { id, ward, bed, kind, priority } = alarm;
  const body = {
    type: `alarm.${change}`,
    timestamp: new Date(alarm.t).toISOString(),
    // Slack, Mattermost and their kin show this field.
    text: `${ward}/${bed}: ${ALARM_CATALOGUE[kind].title} (${priority}) ${change}. ${describeReason(alarm)}`,
    url: `${stationUrl}/#/alarms/${id}`,
    data: { ...alarm, type: 'alarm' },
  };
  // An alarm can remind, and be acknowledged, again and again.
  const round = alarm.reminders && change !== 'cleared' ? `:${alarm.reminders}` : '';
  // A receiver that drops what it has seen must still hear of the patient's new bed.
  const place = alarm.moves && change !== 'cleared' ? `:move${alarm.moves}` : '';
  return { id: `${id.replaceAll('.', ':')}:${change}${round}${place}`, body: JSON.stringify(body) };
}

function changeOf(alarm: AlarmMessage): AlarmState | 'escalated' | 'reminder' | null {
  const { type, state, escalated, reminding, reminders } = alarm;
  // It has not ended: it goes on in the next bed.
  if (alarm.moved) return null;
  if (type === 'alarm') return state;
  if (reminding) return 'reminder';
  if (reminders && state === 'acknowledged') return state;
  return escalated && state === 'raised' ? 'escalated' : null;
}
