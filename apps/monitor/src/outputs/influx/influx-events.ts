import type { InfluxSettings } from '../../settings/output-settings';
import type { StoredEvent } from '../../store/segments/event-codec';
import type { EventLog } from '../../store/signal-source';
import type { SignalTables } from '../../store/signal-tables';
import { eventLog } from '../relay/logs';
import { type Log, Relay } from '../relay/relay';
import { storedCursor } from '../relay/stored-cursor';
import type { InfluxWriter } from './influx-writer';
import { eventPoint } from './points';

export const INFLUX_EVENTS = 'influx-events';

/** Names the database in cursors, so that one that is new gets everything. */
export function archiveOf({ url, org = '', database }: InfluxSettings): string {
  return `${url} ${org} ${database}`;
}

export function eventCursorName(settings: InfluxSettings): string {
  return `${INFLUX_EVENTS} ${archiveOf(settings)}`;
}

export function eventPoints({ vitalsIntervalS }: InfluxSettings, events: EventLog): Log<string> {
  // Vitals are thinned by their own time, so that every attempt picks the same ones.
  const isWanted = ({ type, t }: StoredEvent): boolean =>
    type !== 'vitals' || Math.floor(t / 1000) % vitalsIntervalS === 0;
  return eventLog(events, (batch) => batch.filter(isWanted).map(eventPoint));
}

/** Feeds InfluxDB from a signal file, and keeps its cursor there. `attempt` runs a write, and never throws. */
export function influxEventRelay(
  settings: InfluxSettings,
  tables: SignalTables,
  writer: InfluxWriter,
  attempt: (work: () => void) => void,
  mayDeliver = (): boolean => true,
): Relay<string> {
  const log = eventPoints(settings, tables);
  const cursor = storedCursor(
    tables.file,
    eventCursorName(settings),
    { initial: 0, end: log.end() },
    attempt,
  );
  return new Relay(INFLUX_EVENTS, log, cursor, (lines, stop) => writer.write(lines, stop), mayDeliver);
}
