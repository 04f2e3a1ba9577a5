import { DISCLAIMER, formatDay, formatTime } from '@wardbeat/display';
import type { JSX } from 'preact';
import { DemoControl } from '../demo/demo-control';
import { nowMs } from '../state/clock';
import { homeWard, route } from '../state/navigation';
import { linkTo } from '../state/route';
import { Brand } from './brand';
import { SoundNotice } from './sound-notice';
import { StationMenu } from './station-menu';

export function TopBar(): JSX.Element {
  const { view } = route.value;
  const current = (isCurrent: boolean): 'page' | undefined => (isCurrent ? 'page' : undefined);
  return (
    <header class="top-bar">
      <Brand />
      <nav aria-label="Views">
        <a
          class="tab"
          href={linkTo.ward(homeWard.value)}
          aria-current={current(view !== 'alarms' && view !== 'log')}
        >
          Beds
        </a>
        <a class="tab" href={linkTo.alarms()} aria-current={current(view === 'alarms')}>
          Alarm review
        </a>
        <a class="tab" href={linkTo.log()} aria-current={current(view === 'log')}>
          Log
        </a>
      </nav>
      <p class="disclaimer">{DISCLAIMER}</p>
      <SoundNotice />
      <DemoControl />
      <StationMenu />
      <Clock />
    </header>
  );
}

/** Its seconds also show that the screen itself has not hung. */
function Clock(): JSX.Element {
  return (
    <p class="clock">
      <span>{formatDay(nowMs.value)}</span>
      <time>{formatTime(nowMs.value)}</time>
    </p>
  );
}
