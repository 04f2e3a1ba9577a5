import { formatRecentTime } from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { alarmStatus } from '../../alarms/alarm-status';
import { SeriesRows } from '../../alarms/series-rows';
import { linkTo } from '../../state/route';
import { Loaded, Placeholder } from '../../ui/loaded';
import type { Resource } from '../../ui/use-resource';
import type { ReviewTime } from '../review-time';

export function AlarmsPanel({
  alarms,
  reviewMs,
}: {
  alarms: Resource<Alarm[]>;
  reviewMs: ReviewTime;
}): JSX.Element {
  return (
    <Loaded resource={alarms}>
      {(items) =>
        items.length === 0 ? (
          <Placeholder>No alarms in this stay.</Placeholder>
        ) : (
          <AlarmTable alarms={items} reviewMs={reviewMs} />
        )
      }
    </Loaded>
  );
}

function AlarmTable({ alarms, reviewMs }: { alarms: Alarm[]; reviewMs: ReviewTime }): JSX.Element {
  return (
    <table class="list">
      <thead>
        <tr>
          <th>Raised</th>
          <th>Alarm</th>
          <th>Reason</th>
          <th>Status</th>
          <td />
        </tr>
      </thead>
      <SeriesRows
        alarms={alarms}
        row={(alarm, name) => (
          <tr aria-current={reviewMs.value === alarm.raisedAt}>
            <td>
              <button
                class="row-link"
                title="Show it on the paper"
                onClick={() => (reviewMs.value = alarm.raisedAt)}
              >
                {formatRecentTime(alarm.raisedAt)}
              </button>
            </td>
            <td>{name}</td>
            <td class="soft">{alarm.reason}</td>
            <td class="soft">{alarmStatus(alarm)}</td>
            <td class="number">
              <a href={linkTo.alarms({ ward: alarm.ward, bed: alarm.bed }, alarm.id)}>Review</a>
            </td>
          </tr>
        )}
      />
    </table>
  );
}
