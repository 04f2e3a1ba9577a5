import type { Signal } from '@preact/signals';
import { formatRecentTime } from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { alarmStatus } from '../../alarms/alarm-status';
import { SeriesRows } from '../../alarms/series-rows';
import { linkTo } from '../../state/route';
import { isReviewOnly } from '../../state/session';
import { Loaded, Placeholder } from '../../ui/loaded';
import type { Resource } from '../../ui/use-resource';
import type { ReviewTime } from '../review-time';

interface AlarmsPanelProps<Alarms> {
  alarms: Alarms;
  reviewMs: ReviewTime | Signal<number>;
  formatTime?: (timeMs: number) => string;
}

export function AlarmsPanel({ alarms, ...rest }: AlarmsPanelProps<Resource<Alarm[]>>): JSX.Element {
  return (
    <Loaded resource={alarms}>
      {(items) =>
        items.length === 0 ? (
          <Placeholder>No alarms in this stay.</Placeholder>
        ) : (
          <AlarmTable alarms={items} {...rest} />
        )
      }
    </Loaded>
  );
}

function AlarmTable({
  alarms,
  reviewMs,
  formatTime = formatRecentTime,
}: AlarmsPanelProps<Alarm[]>): JSX.Element {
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
                {formatTime(alarm.raisedAt)}
              </button>
            </td>
            <td>{name}</td>
            <td class="soft">{alarm.reason}</td>
            <td class="soft">{alarmStatus(alarm)}</td>
            <td class="number">
              {!isReviewOnly.value && (
                <a href={linkTo.alarms({ ward: alarm.ward, bed: alarm.bed }, alarm.id)}>Review</a>
              )}
            </td>
          </tr>
        )}
      />
    </table>
  );
}
