import { formatCountdown, plural } from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import { Bell, BellOff, ChevronDown, CircleCheck } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { AUDIO_PAUSE_S, pausedBeds, soundingBeds, toggleAudioPause } from '../state/alarm-actions';
import { needsAttention, PRIORITIES_BY_URGENCY } from '../state/alarm-order';
import { announcedAlarms } from '../state/alarms';
import { audioPauseLeftMs, bedName } from '../state/beds';
import { alarmTitle } from '../state/catalogue';
import { isConnected } from '../state/connection';
import { mayAct } from '../state/session';
import { Button } from '../ui/button';
import { useFittingCount } from '../ui/use-fitting-count';
import { useSize } from '../ui/use-size';
import { AlarmBadge } from './alarm-badge';
import { AlarmCard } from './alarm-card';

const MIN_CARD_WIDTH_PX = 240;
const MAX_LISTED = 200;
const LIST_ID = 'open-alarms';

/** The open alarms of every ward, the most urgent first. It is in the same place in every view. */
export function AlarmBar(): JSX.Element {
  const [bar, { widthPx }] = useSize<HTMLElement>();
  const [room] = useSize();
  const alarms = announcedAlarms.value;
  const candidates = alarms.slice(0, Math.max(1, Math.floor(widthPx / MIN_CARD_WIDTH_PX)));
  const content = [widthPx, alarms.length, pausedBeds.value.length, ...candidates.map(({ seq }) => seq)];
  const fitting = alarms.slice(0, useFittingCount(room, candidates.length, content.join()));
  const waiting = alarms.find(needsAttention);
  return (
    <section ref={bar} class="alarm-bar" aria-label="Open alarms">
      <div ref={room} class="alarm-bar-cards">
        {alarms.length === 0 ? <NoAlarms /> : <Cards alarms={fitting} />}
      </div>
      <Overflow alarms={alarms} shownCount={fitting.length} />
      <PauseButton />
      <p class="visually-hidden" role="alert">
        {waiting && `${alarmTitle(waiting.kind)}, ${bedName(waiting)}`}
      </p>
    </section>
  );
}

function Cards({ alarms }: { alarms: readonly Alarm[] }): JSX.Element {
  return (
    <ul>
      {alarms.map((alarm) => (
        <AlarmCard key={alarm.id} alarm={alarm} />
      ))}
    </ul>
  );
}

function NoAlarms(): JSX.Element {
  if (!isConnected.value) return <p class="row">Alarms unknown until the monitor answers</p>;
  return (
    <p class="row">
      <CircleCheck /> No open alarms
    </p>
  );
}

function Overflow({ alarms, shownCount }: { alarms: readonly Alarm[]; shownCount: number }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const hidden = alarms.slice(shownCount);
  return (
    <>
      <Button
        hidden={hidden.length === 0}
        popovertarget={LIST_ID}
        aria-label={`${plural(hidden.length, 'more alarm')}: list all`}
      >
        +
        {PRIORITIES_BY_URGENCY.map((priority) => (
          <AlarmBadge alarms={hidden.filter((alarm) => alarm.priority === priority)} />
        ))}
        <ChevronDown />
      </Button>
      <div
        id={LIST_ID}
        popover="auto"
        class="alarm-list"
        onBeforeToggle={({ newState }) => setOpen(newState === 'open')}
      >
        {isOpen && (alarms.length === 0 ? <NoAlarms /> : <Cards alarms={alarms.slice(0, MAX_LISTED)} />)}
      </div>
    </>
  );
}

function PauseButton(): JSX.Element {
  const isSounding = soundingBeds.value.length > 0;
  const isPaused = !isSounding && pausedBeds.value.length > 0;
  const leftMs = Math.max(0, ...pausedBeds.value.map(audioPauseLeftMs));
  return (
    <Button
      icon={isPaused ? Bell : BellOff}
      look={isPaused ? 'primary' : undefined}
      disabled={!mayAct.value || !(isSounding || isPaused)}
      title={`Silence the beds that are sounding for ${AUDIO_PAUSE_S / 60} minutes, at every station (P)`}
      onClick={toggleAudioPause}
    >
      {isPaused ? `Resume audio ${formatCountdown(leftMs)}` : 'Pause audio'}
    </Button>
  );
}
