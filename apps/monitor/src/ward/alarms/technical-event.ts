import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import type { AlarmEvent } from '@wardbeat/protocol';

type Essentials = Pick<AlarmEvent, 'kind' | 'state' | 't'> &
  Partial<Pick<AlarmEvent, 'onset' | 'reason' | 'evidence'>>;

/** An alarm condition that the service notices itself, outside the analysis. */
export function technicalEvent({
  kind,
  state,
  t,
  onset = t,
  reason = '',
  evidence = {},
}: Essentials): AlarmEvent {
  return { type: 'alarm', kind, priority: ALARM_CATALOGUE[kind].priority, state, t, onset, reason, evidence };
}
