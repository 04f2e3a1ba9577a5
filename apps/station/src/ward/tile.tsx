import { formatCountdown, formatNumber, RHYTHM_NAMES } from '@wardbeat/display';
import type { Bed } from '@wardbeat/protocol';
import { BellOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { AcknowledgeButton } from '../alarms/acknowledge-button';
import { alarmLook, alarmRemark } from '../alarms/alarm-status';
import { AlarmsOff } from '../alarms/alarms-off';
import { PriorityIcon } from '../alarms/priority-icon';
import { headAlarm } from '../state/alarm-order';
import { alarmsOf } from '../state/alarms';
import { audioPauseLeftMs, bedName, nameInWard, whoIsIn } from '../state/beds';
import { alarmTitle } from '../state/catalogue';
import type { LiveBed } from '../state/live-bed';
import { linkTo } from '../state/route';
import { useLiveBed } from '../state/watched-beds';
import { SignalCover, traceState } from '../trace/signal-cover';
import { Sweep } from '../trace/sweep';
import { useSize } from '../ui/use-size';
import { Battery } from './battery';
import { QualityBars } from './quality-bars';

/** 25 mm/s, unless the tile is too narrow to hold a few seconds at that speed. */
const FULL_SPEED_PX_PER_S = 100;
const MIN_SHOWN_S = 4.5;
const TALL_TRACE_PX = 110;

interface TileProps {
  bed: Bed;
  showsWard: boolean;
  isCurrent?: boolean;
}

/** One bed at a glance. A click anywhere on it opens the bed. */
export function Tile({ bed, showsWard, isCurrent }: TileProps): JSX.Element {
  const live = useLiveBed(bed);
  const state = traceState(bed, live);
  const alarms = alarmsOf(bed);
  const alarm = headAlarm(alarms);
  return (
    <article class="card tile" aria-label={bedName(bed)} data-trace={state} {...alarmLook(alarm)}>
      <header>
        <a href={linkTo.bed(bed)} class="truncate" aria-current={isCurrent ? 'page' : undefined}>
          {showsWard && <small>{bed.ward} </small>}
          {showsWard ? bed.bed : nameInWard(bed)}
        </a>
        <span class="tile-label truncate">{whoIsIn(bed)}</span>
        {!alarm && <Battery bed={bed} />}
        <AudioPause bed={bed} />
        {alarm && (
          <span class="tile-alarm">
            <PriorityIcon priority={alarm.priority} />
            <span class="truncate">{alarmTitle(alarm.kind)}</span>
            {(alarm.latched || alarm.quiet) && <small>{alarmRemark(alarm)}</small>}
            {alarms.length > 1 && <small>+{alarms.length - 1}</small>}
            <AcknowledgeButton alarm={alarm} />
          </span>
        )}
      </header>
      <TileTrace live={live} />
      <TileNumbers live={live} isLive={state === 'live'} />
      <SignalCover bed={bed} state={state} />
      <AlarmsOff bed={bed} brief />
    </article>
  );
}

function AudioPause({ bed }: { bed: Bed }): JSX.Element | null {
  const leftMs = audioPauseLeftMs(bed);
  if (leftMs === 0) return null;
  return (
    <span class="tile-pause">
      <BellOff role="img" aria-label="Audio paused" /> {formatCountdown(leftMs)}
    </span>
  );
}

function TileTrace({ live }: { live: LiveBed }): JSX.Element {
  const [room, size] = useSize();
  const [pxPerMv, setPxPerMv] = useState(0);
  const lead = live.bestLead.value;
  const look = {
    ...size,
    pxPerS: Math.min(FULL_SPEED_PX_PER_S, size.widthPx / MIN_SHOWN_S),
    lineWidthPx: size.heightPx > TALL_TRACE_PX ? 1.75 : 1.35,
    showsBeats: true,
    filtered: true,
  };
  return (
    <div ref={room} class="tile-trace">
      {lead && (
        <>
          <Sweep live={live} lead={lead} look={look} onGain={setPxPerMv} />
          <span class="tile-scale" style={{ height: `${pxPerMv}px` }} />
          <span class="tile-lead">{lead} · 1 mV</span>
        </>
      )}
    </div>
  );
}

function TileNumbers({ live, isLive }: { live: LiveBed; isLive: boolean }): JSX.Element {
  const vitals = isLive ? live.vitals.value : null;
  return (
    <div class="tile-numbers">
      <p class="heart-rate" data-known={typeof vitals?.heartRate === 'number'} data-rhythm={vitals?.rhythm}>
        <span class="visually-hidden">Heart rate</span>
        {formatNumber(vitals?.heartRate)}
      </p>
      <p class="tile-rhythm truncate" data-rhythm={vitals?.rhythm}>
        {vitals?.rhythm && RHYTHM_NAMES[vitals.rhythm]}
      </p>
      <p class="tile-details">
        <span title="PVCs in the last minute">
          PVC <b>{formatNumber(vitals?.pvcPerMinute)}</b>
        </span>
        <QualityBars quality={vitals?.quality[live.bestLead.value ?? '']} />
      </p>
    </div>
  );
}
