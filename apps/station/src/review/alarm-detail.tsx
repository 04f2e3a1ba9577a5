import {
  describeScale,
  formatDayAndTime,
  formatDuration,
  formatTime,
  STANDARD_SCALE,
} from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import { Activity, Check, ThumbsDown, ThumbsUp } from 'lucide-preact';
import type { JSX } from 'preact';
import { alarmStatus } from '../alarms/alarm-status';
import { AlarmTag } from '../alarms/alarm-tag';
import { api } from '../api/routes';
import { acknowledge } from '../state/alarm-actions';
import { needsAttention } from '../state/alarm-order';
import { bedName, currentBedOf, isSystem, whoIsIn } from '../state/beds';
import { linkTo } from '../state/route';
import { mayAct } from '../state/session';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Facts } from '../ui/facts';
import { Loaded } from '../ui/loaded';
import { useResource } from '../ui/use-resource';
import { AlarmStrip } from './alarm-strip';

interface AlarmDetailProps {
  id: string;
  /** Changes whenever any alarm does. */
  lastChange: number;
}

export function AlarmDetail({ id, lastChange }: AlarmDetailProps): JSX.Element {
  const resource = useResource(() => api.alarm(id), [lastChange]);
  return (
    <Loaded resource={resource}>
      {(alarm) => (
        <>
          <header class="stack">
            <div class="row wraps">
              <h2 class="row">
                <AlarmTag alarm={alarm} />
                <span class="soft truncate">
                  {[bedName(alarm), whoIsIn(currentBedOf(alarm) ?? { label: '' })]
                    .filter(Boolean)
                    .join(' · ')}
                </span>
              </h2>
              <Actions alarm={alarm} onChanged={resource.reload} />
            </div>
            <p class="reason">{alarm.reason}</p>
            {alarm.repeatOf && (
              <p class="soft">
                A repeat of{' '}
                <a href={linkTo.alarms({ ward: alarm.ward, bed: alarm.bed }, alarm.repeatOf)}>
                  an earlier alarm
                </a>
                {alarm.quiet && ', raised without a sound after an acknowledgement'}.
              </p>
            )}
            <Course alarm={alarm} />
          </header>
          {!isSystem(alarm) && <AlarmStrip alarm={alarm} />}
        </>
      )}
    </Loaded>
  );
}

function Actions({ alarm, onChanged }: { alarm: Alarm; onChanged: () => void }): JSX.Element {
  // Pressing the verdict that is set takes it back.
  const judge = (verdict: boolean): void =>
    void attempt(api.judge(alarm.id, verdict === alarm.verdict ? null : verdict)).then(onChanged);
  return (
    <div class="row push-right">
      {needsAttention(alarm) && mayAct.value && (
        <Button icon={Check} onClick={() => acknowledge([alarm])}>
          Acknowledge
        </Button>
      )}
      <Button
        icon={ThumbsUp}
        aria-pressed={alarm.verdict === true}
        disabled={!mayAct.value}
        onClick={() => judge(true)}
      >
        True alarm
      </Button>
      <Button
        icon={ThumbsDown}
        aria-pressed={alarm.verdict === false}
        disabled={!mayAct.value}
        onClick={() => judge(false)}
      >
        False alarm
      </Button>
      {currentBedOf(alarm) && (
        <a class="button" href={linkTo.bed(alarm, Math.round(alarm.onset))}>
          <Activity /> Open in the bed
        </a>
      )}
      {!currentBedOf(alarm) && !isSystem(alarm) && (
        <a class="button" href={linkTo.stay(alarm, Math.round(alarm.onset))}>
          <Activity /> Open in the stay
        </a>
      )}
    </div>
  );
}

function Course({ alarm }: { alarm: Alarm }): JSX.Element {
  const { onset, raisedAt, endedAt, acknowledgedAt, acknowledgedBy } = alarm;
  const facts = {
    Onset: formatDayAndTime(onset),
    Raised: formatTime(raisedAt),
    [alarm.switchedOff ? 'Switched off after' : 'Lasted']:
      endedAt === null ? 'Still going on' : formatDuration(endedAt - onset),
    Status: alarmStatus(alarm),
    Acknowledged: acknowledgedAt === null ? 'No' : `${formatTime(acknowledgedAt)} by ${acknowledgedBy}`,
    Strip: describeScale(STANDARD_SCALE),
  };
  return <Facts facts={facts} />;
}
