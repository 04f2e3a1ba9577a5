import { ALARM_KINDS, LETHAL_KINDS, type Alarm, type AlarmPriority } from '@wardbeat/protocol';

/** A patient who is not monitored matters more than a low-priority finding. */
export const PRIORITIES_BY_URGENCY: readonly AlarmPriority[] = ['high', 'medium', 'technical', 'low'];

export function needsAttention({ state, silent, quiet, reminding = false }: Alarm): boolean {
  return reminding || (state === 'raised' && !silent && !quiet);
}

export function isLethalNow({ kind, latched, state }: Alarm): boolean {
  return LETHAL_KINDS.includes(kind) && !latched && state !== 'cleared';
}

/**
 * Smaller is more urgent. An alarm that nobody has acknowledged comes before one that is known, except that
 * nothing pushes a lethal rhythm aside while it goes on, and no lower priority a high one.
 */
export function urgencyRank(alarm: Alarm): number {
  if (isLethalNow(alarm)) return needsAttention(alarm) ? -2 : -1;
  if (alarm.priority === 'high') return needsAttention(alarm) ? Number(alarm.latched) : 2;
  const group = needsAttention(alarm) ? 1 : alarm.silent ? 3 : 2;
  return group * PRIORITIES_BY_URGENCY.length + PRIORITIES_BY_URGENCY.indexOf(alarm.priority);
}

/** `ALARM_KINDS` begins with the lethal rhythms. Lower priorities have no such order among themselves. */
function lethality({ priority, kind }: Alarm): number {
  return priority === 'high' ? -ALARM_KINDS.indexOf(kind) : 0;
}

/** Within a rank: the more lethal, then the newer. */
export function byUrgency(a: Alarm, b: Alarm): number {
  return urgencyRank(a) - urgencyRank(b) || lethality(b) - lethality(a) || b.raisedAt - a.raisedAt;
}

/** The one of a bed's alarms, in order of urgency, that its tile names. What has ended hides nothing pressing. */
export function headAlarm(alarms: readonly Alarm[]): Alarm | undefined {
  const isPressing = (alarm: Alarm): boolean =>
    !alarm.latched && (alarm.priority === 'high' || needsAttention(alarm));
  return alarms.find(isPressing) ?? alarms.at(0);
}
