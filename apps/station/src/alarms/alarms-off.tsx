import { ALARM_KINDS, type Bed } from '@wardbeat/protocol';
import { ShieldOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { alarmTitle } from '../state/catalogue';

/** The mark of a bed with alarms that are switched off. The most urgent is first, as `brief` keeps to one line. */
export function AlarmsOff({ bed, brief }: { bed: Bed; brief?: boolean }): JSX.Element | null {
  const titles = ALARM_KINDS.filter((kind) => bed.alarmsOff.includes(kind)).map(alarmTitle);
  if (titles.length === 0 || bed.state === 'discharged') return null;
  const lead = titles.length > 1 ? `${titles.length} alarms off` : 'Alarm off';
  return (
    <p class="alarms-off">
      <ShieldOff />
      <span class={brief ? 'truncate' : undefined}>
        {lead}: {titles.join(', ')}
      </span>
    </p>
  );
}
