import { DISCLAIMER, formatDay, formatTime } from '@wardbeat/display';
import type { JSX } from 'preact';
import { DemoControl } from '../demo/demo-control';
import { nowMs } from '../state/clock';
import { homeWard, route } from '../state/navigation';
import { linkTo, type Route } from '../state/route';
import { isReviewOnly } from '../state/session';
import { Brand } from './brand';
import { SoundNotice } from './sound-notice';
import { StationMenu } from './station-menu';

const STAY_VIEWS: Route['view'][] = ['stays', 'stay', 'report', 'strip'];

export function TopBar(): JSX.Element {
  const { view } = route.value;
  const tab = (name: string, link: string, isCurrent: boolean): JSX.Element => (
    <a class="tab" href={link} aria-current={isCurrent ? 'page' : undefined}>
      {name}
    </a>
  );
  return (
    <header class="top-bar">
      <Brand />
      <nav aria-label="Views">
        {isReviewOnly.value ? (
          tab('Recordings', linkTo.stays(), true)
        ) : (
          <>
            {tab('Beds', linkTo.ward(homeWard.value), view === 'ward' || view === 'bed')}
            {tab('Stays', linkTo.stays(), STAY_VIEWS.includes(view))}
            {tab('Alarm review', linkTo.alarms(), view === 'alarms')}
            {tab('Log', linkTo.log(), view === 'log')}
          </>
        )}
      </nav>
      <p class="disclaimer">{DISCLAIMER}</p>
      {!isReviewOnly.value && <SoundNotice />}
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
