import type { AlarmMessage } from '../store/alarm-store';

/** The reason for a reader who sees none of the alarm's flags, as in a chat or a dashboard's table. */
export function describeReason({ reason, repeat, switchedOff }: AlarmMessage): string {
  const remarks = [repeat && 'repeat', switchedOff && 'switched off'].filter(Boolean);
  return remarks.length > 0 ? `${reason} (${remarks.join(', ')})` : reason;
}
