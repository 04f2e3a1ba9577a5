import type { Dashboard } from '@grafana/grafana-foundation-sdk/dashboard';
import type * as timeseries from '@grafana/grafana-foundation-sdk/timeseries';
import { alarmTable } from './alarm-panels';
import { PRIORITY_COLORS } from './colors';
import { bedVariable, buildDashboard, wardVariable, withAllChosen } from './dashboard';
import { stationLink } from './links';
import { columnPanel, fixedColor, FULL_WIDTH, numberPanel, rankingPanel, THIRD_WIDTH } from './panels';
import { influxSeries, influxTable, type Query } from './queries';

const IN_RANGE = `"ward" = '$ward' AND "bed" =~ /^$bed$/ AND $timeFilter`;
const COUNT = 'count("id")';
const MEDIAN_RESPONSE = 'median("responseS")';

export function alarmsDashboard(): Dashboard {
  return buildDashboard({
    uid: 'wardbeat-alarms',
    title: 'Alarm analytics',
    range: '24h',
    refresh: '1m',
    variables: [wardVariable(), withAllChosen(bedVariable())],
    station: stationLink('Alarm review', 'alarms?ward=${ward}'),
    panels: [
      numberPanel('Alarms', total(COUNT)).noValue('0'),
      numberPanel('Alarms that sounded', total(COUNT, `"silent" = false`)).noValue('0'),
      numberPanel('Median time to acknowledge', total(MEDIAN_RESPONSE)).unit('s'),
      numberPanel('Judged false', total(COUNT, `"verdict" = 'false'`)).noValue('0'),
      alarmsOverTime(),
      ...[
        rankingPanel('By kind', ranking(COUNT, 'kind')),
        rankingPanel('By bed', ranking(COUNT, 'bed')),
        rankingPanel('Repeats, by kind', ranking(COUNT, 'kind', `"repeat" = true`)),
        rankingPanel('Time in alarm', ranking('sum("durationS")', 'kind')).unit('s'),
        rankingPanel('Median time to acknowledge, by priority', ranking(MEDIAN_RESPONSE, 'priority')).unit(
          's',
        ),
        rankingPanel('Judged false, by kind', ranking(COUNT, 'kind', `"verdict" = 'false'`)),
      ].map((panel) => panel.span(THIRD_WIDTH)),
      alarmTable('Latest alarms', IN_RANGE).span(FULL_WIDTH),
    ],
  });
}

function select(selector: string, conditions: string[]): string {
  return `SELECT ${selector} AS "value" FROM "alarms" WHERE ${[IN_RANGE, ...conditions].join(' AND ')}`;
}

function total(selector: string, ...conditions: string[]): Query {
  return influxSeries(select(selector, conditions));
}

function ranking(selector: string, tag: 'kind' | 'bed' | 'priority', ...conditions: string[]): Query {
  return influxTable(`${select(selector, conditions)} GROUP BY "${tag}"`);
}

function alarmsOverTime(): timeseries.PanelBuilder {
  const query = influxSeries(
    `${select(COUNT, [])} GROUP BY time($__interval), "priority" fill(0)`,
    '$tag_priority',
  );
  const panel = columnPanel('Alarms over time', '15m', query).span(FULL_WIDTH);
  for (const [priority, color] of Object.entries(PRIORITY_COLORS)) {
    panel.overrideByName(priority, [{ id: 'color', value: fixedColor(color).build() }]);
  }
  return panel;
}
