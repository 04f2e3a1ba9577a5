import { formatCountdown, formatNumber, formatTime, NO_VALUE, RHYTHM_NAMES } from '@wardbeat/display';
import type { Alarm, Bed } from '@wardbeat/protocol';
import { Bell, BellOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { AcknowledgeButton } from '../alarms/acknowledge-button';
import { alarmLook, alarmStatus } from '../alarms/alarm-status';
import { AlarmsOff } from '../alarms/alarms-off';
import { PriorityIcon } from '../alarms/priority-icon';
import { AUDIO_PAUSE_S, setAudioPause } from '../state/alarm-actions';
import { alarmsOf } from '../state/alarms';
import { audioPauseLeftMs } from '../state/beds';
import { alarmTitle } from '../state/catalogue';
import type { LiveBed } from '../state/live-bed';
import { linkTo } from '../state/route';
import { mayAct } from '../state/session';
import { traceState } from '../trace/signal-cover';
import { Button } from '../ui/button';
import { QualityBars } from '../ward/quality-bars';

/** The bed's numbers and open alarms. They stay live while the paper is frozen. */
export function BedVitals({ bed, live }: { bed: Bed; live: LiveBed }): JSX.Element {
  const vitals = traceState(bed, live) === 'live' ? live.vitals.value : null;
  const intervals = vitals && live.intervals.value;
  const measures = [
    ['PVCs', vitals?.pvcPerMinute, '/min'],
    ['PVC burden', vitals?.pvcBurden, '%'],
    ['AF burden', vitals?.afBurden, '%'],
    ['QTc', vitals?.qtcMs, 'ms'],
    ['PR', intervals?.prMs, 'ms'],
    ['QRS', intervals?.qrsMs, 'ms'],
    ['SDNN', vitals?.sdnnMs, 'ms'],
    ['RMSSD', vitals?.rmssdMs, 'ms'],
  ] as const;
  return (
    <section class="card bed-vitals" aria-label="Live numbers" tabindex={0}>
      <div class="bed-rate">
        <h2 class="caption">Heart rate /min</h2>
        <p class="heart-rate" data-known={typeof vitals?.heartRate === 'number'} data-rhythm={vitals?.rhythm}>
          {formatNumber(vitals?.heartRate)}
        </p>
        <p class="bed-rhythm">{vitals?.rhythm ? RHYTHM_NAMES[vitals.rhythm] : NO_VALUE}</p>
      </div>
      <dl class="measures">
        {measures.map(([name, value, unit]) => (
          <div>
            <dt class="caption">{name}</dt>
            <dd>
              {formatNumber(value)} <small>{unit}</small>
            </dd>
          </div>
        ))}
      </dl>
      <div class="stack bed-alarms">
        <p class="row wraps lead-quality">
          <span class="caption">Signal</span>
          {live.leads.value.map((lead) => (
            <span>
              {lead} <QualityBars quality={vitals?.quality[lead]} />
            </span>
          ))}
        </p>
        <AlarmsOff bed={bed} />
        <ul>
          {alarmsOf(bed).map((alarm) => (
            <OpenAlarm key={alarm.id} alarm={alarm} />
          ))}
        </ul>
        {mayAct.value && bed.state === 'monitoring' && <BedPauseButton bed={bed} />}
      </div>
    </section>
  );
}

function OpenAlarm({ alarm }: { alarm: Alarm }): JSX.Element {
  return (
    <li class="alarm-card" {...alarmLook(alarm)}>
      <PriorityIcon priority={alarm.priority} />
      <a href={linkTo.alarms({ ward: alarm.ward, bed: alarm.bed }, alarm.id)}>
        <strong>{alarmTitle(alarm.kind)}</strong>
        <span>{alarm.reason}</span>
        <span>
          {formatTime(alarm.raisedAt)} · {alarmStatus(alarm)}
        </span>
      </a>
      <AcknowledgeButton alarm={alarm} />
    </li>
  );
}

function BedPauseButton({ bed }: { bed: Bed }): JSX.Element {
  const leftMs = audioPauseLeftMs(bed);
  return (
    <Button
      icon={leftMs > 0 ? Bell : BellOff}
      onClick={() => setAudioPause([bed], leftMs > 0 ? 0 : AUDIO_PAUSE_S)}
    >
      {leftMs > 0 ? `Resume this bed’s audio ${formatCountdown(leftMs)}` : 'Pause this bed’s audio'}
    </Button>
  );
}
