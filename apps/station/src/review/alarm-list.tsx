import { formatRecentTime } from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { alarmStatus, verdictName } from '../alarms/alarm-status';
import { SeriesRows } from '../alarms/series-rows';
import { bedName } from '../state/beds';
import { linkTo, type AlarmFilter } from '../state/route';

interface AlarmListProps {
  alarms: readonly Alarm[];
  filter: AlarmFilter;
  selectedId?: string;
}

export function AlarmList({ alarms, filter, selectedId }: AlarmListProps): JSX.Element {
  const table = useRef<HTMLTableElement>(null);
  useEffect(() => {
    table.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' });
  }, [selectedId]);
  return (
    <table ref={table} class="list">
      <thead>
        <tr>
          <th>Raised</th>
          <th>Bed</th>
          <th>Alarm</th>
          <th>Status</th>
          <th>Verdict</th>
        </tr>
      </thead>
      <SeriesRows
        alarms={alarms}
        selectedId={selectedId}
        row={(alarm, name) => (
          <tr aria-current={alarm.id === selectedId}>
            <td class="soft">
              <a class="row-link" href={linkTo.alarms(filter, alarm.id)}>
                {formatRecentTime(alarm.raisedAt)}
              </a>
            </td>
            <th scope="row">{bedName(alarm)}</th>
            <td>{name}</td>
            <td class={alarm.state === 'raised' ? undefined : 'soft'}>{alarmStatus(alarm)}</td>
            <td>{verdictName(alarm)}</td>
          </tr>
        )}
      />
    </table>
  );
}
