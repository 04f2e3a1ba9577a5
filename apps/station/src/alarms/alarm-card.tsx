import { formatTime } from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import { BellOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { audioPauseLeftMs, bedName, isSystem } from '../state/beds';
import { alarmTitle } from '../state/catalogue';
import { linkTo } from '../state/route';
import { AcknowledgeButton } from './acknowledge-button';
import { alarmLook, alarmRemark } from './alarm-status';
import { PriorityIcon } from './priority-icon';

/** An open alarm in the alarm bar: which bed, what, and since when. */
export function AlarmCard({ alarm }: { alarm: Alarm }): JSX.Element {
  const link = isSystem(alarm) ? linkTo.alarms({}, alarm.id) : linkTo.bed(alarm);
  const details = [formatTime(alarm.raisedAt), alarmRemark(alarm)].filter(Boolean);
  return (
    <li class="alarm-card" {...alarmLook(alarm)} title={alarm.reason}>
      <PriorityIcon priority={alarm.priority} />
      <a href={link}>
        <strong>{alarmTitle(alarm.kind)}</strong>
        <span>
          <b class="truncate">{bedName(alarm)}</b>
          {details.map((detail) => (
            <>
              {' '}
              <span>· {detail}</span>
            </>
          ))}
        </span>
      </a>
      {audioPauseLeftMs(alarm) > 0 && <BellOff role="img" aria-label="Audio paused" />}
      <AcknowledgeButton alarm={alarm} />
    </li>
  );
}
