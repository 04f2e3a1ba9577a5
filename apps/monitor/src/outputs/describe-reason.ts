import type { AlarmMessage } from '../store/alarm-store';

/** The reason for a reader who sees none of the alarm's flags, as in a chat or a dashboard's table. */
export function describeReason({ reason, switchedOff }: AlarmMessage): string {
  return switchedOff ? `${reason} (switched off)` : reason;
}
