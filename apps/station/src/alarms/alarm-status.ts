import type { Alarm } from '@wardbeat/protocol';
import { isLethalNow, needsAttention } from '../state/alarm-order';

const flag = (isSet: boolean): string | undefined => (isSet ? '' : undefined);

/** The attributes by which the style sheets colour an alarm, fill it until it is acknowledged, and dim it. */
export function alarmLook(alarm: Alarm | undefined): object {
  if (!alarm) return {};
  return {
    'data-priority': alarm.priority,
    'data-attention': flag(needsAttention(alarm) && !alarm.latched),
    'data-lethal': flag(isLethalNow(alarm)),
    'data-ended': flag(alarm.latched),
  };
}

/** An open alarm's state in a word or two; empty for one that is simply new. */
export function alarmRemark({ state, latched, switchedOff, reminding, escalated, repeat }: Alarm): string {
  if (latched) return switchedOff ? 'switched off' : 'ended';
  if (reminding) return 'still going on';
  if (state === 'acknowledged') return 'acknowledged';
  if (escalated) return 'escalated';
  return repeat ? 'repeat' : '';
}

export function alarmStatus(alarm: Alarm): string {
  const { state, latched, switchedOff, reminding, escalated, masked, silent, quiet } = alarm;
  const ending = switchedOff ? 'Switched off' : 'Ended';
  if (state === 'cleared') return ending;
  if (reminding) return 'Still going on';
  if (state === 'acknowledged') return 'Acknowledged';
  if (latched) return `${ending}, not acknowledged`;
  if (masked) return 'Masked';
  if (escalated) return 'Escalated';
  if (quiet) return 'Quiet repeat';
  return silent ? 'Silent' : 'Active';
}

export function verdictName({ verdict }: Alarm): string {
  if (verdict === null) return '';
  return verdict ? 'True' : 'False';
}
