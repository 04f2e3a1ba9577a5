import { formatDuration, formatTime, plural } from '@wardbeat/display';
import { History, WifiOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { byUrgency } from '../state/alarm-order';
import { openAlarms } from '../state/alarms';
import { bedName } from '../state/beds';
import { alarmTitle } from '../state/catalogue';
import { nowMs } from '../state/clock';
import { connection } from '../state/connection';
import { linkTo } from '../state/route';
import { isReviewOnly } from '../state/session';
import { toasts } from '../state/toasts';
import { Button } from '../ui/button';

export function ConnectionNotice(): JSX.Element | null {
  const current = connection.value;
  if (current.state !== 'lost') return null;
  return (
    <div class="notice connection-lost">
      <WifiOff />
      <p role="alert">
        <strong>No connection to the monitor.</strong>{' '}
        {isReviewOnly.value
          ? 'Run wardbeat review again.'
          : 'This screen shows no new alarms: check the patients directly.'}
      </p>
      <p class="push-right">
        Lost at {formatTime(current.sinceMs)} · retrying for {formatDuration(nowMs.value - current.sinceMs)}
      </p>
    </div>
  );
}

export function MissedAlarmsNotice(): JSX.Element | null {
  const missed = openAlarms.missed.value.toSorted(byUrgency);
  if (missed.length === 0) return null;
  return (
    <div class="notice" role="status">
      <History />
      <p class="truncate">
        <strong>{plural(missed.length, 'alarm')} came and went while this station was disconnected:</strong>{' '}
        {missed.map((alarm) => `${alarmTitle(alarm.kind)} (${bedName(alarm)})`).join(', ')}
      </p>
      <a class="button push-right" href={linkTo.alarms({}, missed[0].id)}>
        Review
      </a>
      <Button onClick={() => (openAlarms.missed.value = [])}>Dismiss</Button>
    </div>
  );
}

export function Toasts(): JSX.Element {
  return (
    <div class="toasts" role="status">
      {toasts.value.map(({ text, isProblem }) => (
        <p key={text} class={isProblem ? 'problem' : undefined}>
          {text}
        </p>
      ))}
    </div>
  );
}
