import { useSignalEffect } from '@preact/signals';
import { bedKey } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { AlarmBar } from '../alarms/alarm-bar';
import { BedView } from '../bed/bed-view';
import { LogView } from '../log/log-view';
import { ReportView } from '../report/report-view';
import { StripView } from '../report/strip-view';
import { AlarmReview } from '../review/alarm-review';
import { acknowledge, toggleAudioPause } from '../state/alarm-actions';
import { needsAttention } from '../state/alarm-order';
import { alarmsOf, announcedAlarms } from '../state/alarms';
import { bedsByKey } from '../state/beds';
import { connection } from '../state/connection';
import { followMonitor } from '../state/follow-monitor';
import { route } from '../state/navigation';
import { linkTo } from '../state/route';
import { isReviewOnly, mayAct } from '../state/session';
import { messageOf } from '../state/toasts';
import { StayList } from '../stay/stay-list';
import { StayView } from '../stay/stay-view';
import { Button } from '../ui/button';
import { Placeholder } from '../ui/loaded';
import { useShortcuts } from '../ui/use-shortcuts';
import { WardView } from '../ward/ward-view';
import { ConnectionNotice, MissedAlarmsNotice, Toasts } from './notices';
import { TopBar } from './top-bar';

/** In a bed's view the key is for that bed alone: it must not silence a patient whom nobody is looking at. */
function acknowledgeMostUrgent(): void {
  const alarms = route.value.view === 'bed' ? alarmsOf(route.value) : announcedAlarms.value;
  acknowledge(alarms.filter(needsAttention).slice(0, 1));
}

function windowTitle(): string {
  if (connection.value.state === 'lost') return 'NO CONNECTION · Wardbeat';
  const waiting = announcedAlarms.value.filter(needsAttention).length;
  return waiting > 0 ? `(${waiting}) Wardbeat` : 'Wardbeat';
}

export function Station(): JSX.Element {
  useEffect(followMonitor, []);
  useSignalEffect(() => void (document.title = windowTitle()));
  // A key that is held down must not work through the whole list.
  const once = (action: () => void) => (event: KeyboardEvent) => mayAct.value && !event.repeat && action();
  // In a review, letters label beats, and a slip must not silence another patient.
  useShortcuts(
    route.value.view === 'stay' ? {} : { a: once(acknowledgeMostUrgent), p: once(toggleAudioPause) },
  );
  return (
    <div class="station">
      <TopBar />
      {!isReviewOnly.value && <AlarmBar />}
      <ConnectionNotice />
      <MissedAlarmsNotice />
      <main>
        <GuardedView key={route.value.view} />
      </main>
      <Toasts />
    </div>
  );
}

/** A view that fails leaves the alarm bar and the sound working. */
function GuardedView(): JSX.Element {
  const [error, retry] = useErrorBoundary(reportError);
  if (!error) return <View />;
  return (
    <Placeholder>
      <strong>This view failed</strong>
      {messageOf(error)}
      <Button onClick={retry}>Try again</Button>
    </Placeholder>
  );
}

function View(): JSX.Element {
  const current = route.value;
  if (connection.value.state === 'connecting') return <Placeholder>Connecting to the monitor…</Placeholder>;
  if (current.view === 'stays' || (current.view === 'ward' && isReviewOnly.value)) return <StayList />;
  if (current.view === 'ward') return <WardView ward={current.ward} />;
  if (current.view === 'alarms') return <AlarmReview filter={current.filter} selectedId={current.id} />;
  if (current.view === 'log') return <LogView />;
  if (current.view === 'stay')
    return <StayView key={linkTo.stay(current)} id={current} atMs={current.atMs} />;
  if (current.view === 'strip') return <StripView key={current.id} id={current} stripId={current.id} />;
  if (current.view === 'report') {
    const { ward, bed, stay = bedsByKey.value.get(bedKey(current))?.stay } = current;
    return <ReportView key={[ward, bed, stay].join('/')} id={{ ward, bed, stay }} />;
  }

  const bed = bedsByKey.value.get(bedKey(current));
  if (!bed) {
    return (
      <Placeholder>
        <strong>There is no bed {bedKey(current)}</strong>
        <a href={linkTo.ward()}>Show all beds</a>
      </Placeholder>
    );
  }
  return <BedView bed={bed} atMs={current.atMs} />;
}
