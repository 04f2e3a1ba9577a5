import type { LimitSettings } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { AlarmTag } from '../alarms/alarm-tag';
import type { Trend } from '../charts/trend';
import { describeLimits } from '../limits/limit-text';
import { formatDuration, formatNumber, NO_VALUE } from '../text/format';
import { RHYTHM_NAMES } from '../text/names';
import { Facts } from '../ui/facts';
import type { Report } from './load-report';
import { countAlarms, rhythmShares, summariseRate } from './summary';

export function Overview({ trend }: { trend: Trend }): JSX.Element {
  const rate = summariseRate(trend);
  const rhythms = rhythmShares(trend).map(
    ([rhythm, share]) => `${RHYTHM_NAMES[rhythm]} ${share < 1 ? '<1' : Math.round(share)}%`,
  );
  const facts = {
    'Mean rate': `${formatNumber(rate?.mean)} /min`,
    Lowest: formatNumber(rate?.lowest),
    Highest: formatNumber(rate?.highest),
    Monitored: formatDuration(trend.points.filter(({ rhythm }) => rhythm !== null).length * trend.stepMs),
    Rhythm: rhythms.join(', ') || NO_VALUE,
  };
  return <Facts facts={facts} />;
}

export function AlarmCounts({ alarms, trend }: Report): JSX.Element {
  if (alarms.length === 0) return <p>No alarms.</p>;
  return (
    <table>
      <thead>
        <tr>
          <th>Alarm</th>
          <th class="number">Episodes</th>
          <th class="number">Of them repeats</th>
          <th class="number">Judged false</th>
          <th class="number">Total time</th>
        </tr>
      </thead>
      <tbody>
        {countAlarms(alarms, trend.span.toMs).map((entry) => (
          <tr>
            <td>
              <AlarmTag alarm={entry} />
            </td>
            <td class="number">{entry.count}</td>
            <td class="number">{entry.repeats}</td>
            <td class="number">{entry.judgedFalse}</td>
            <td class="number">{formatDuration(entry.totalMs)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** The next shift must know which alarms will not sound as they expect. */
export function LimitChanges({ limits }: { limits: LimitSettings }): JSX.Element {
  const changes = describeLimits({ ...limits.own, disabled: limits.effective.disabled });
  return <p>{changes.length > 0 ? `${changes.join('; ')}. Otherwise the` : 'The'} ward’s limits apply.</p>;
}
