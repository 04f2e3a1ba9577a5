import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Live } from '@wardbeat/protocol';
import type { AlarmMessage } from '../../store/alarm-store';
import type { StoredEvent } from '../../store/segments/event-codec';
import { liveEvents } from '../../store/segments/segment';
import type { EventLog } from '../../store/signal-source';
import type { AlarmBook } from '../../ward/alarms/alarm-book';
import type { Log } from './relay';

const ALARMS_PER_BATCH = 200;
/** InfluxDB 3 takes a second over every write, so a batch has to hold more than a second of 10,000 beds. */
const EVENTS_PER_BATCH = 20_000;
/** Read in one turn of the event loop, which alarms have to wait for. */
const SEGMENTS_PER_TURN = 250;

/** Every change of every alarm, those that a full disk could not take included. */
export function alarmLog(alarms: AlarmBook): Log<AlarmMessage> {
  return {
    end: () => alarms.lastSeq,
    async readAfter(seq) {
      const items = alarms.changesAfter(seq, ALARMS_PER_BATCH);
      return {
        items,
        position: items.at(-1)?.seq ?? alarms.lastSeq,
        isFull: items.length === ALARMS_PER_BATCH,
      };
    },
  };
}

/** Beats, rhythms, vitals and second opinions, in the form that `convert` gives. It may leave some out. */
export function eventLog<Item>(
  signals: EventLog,
  convert: (events: Live<StoredEvent>[]) => Item[],
): Log<Item> {
  return {
    end: () => signals.lastEventId(),
    async readAfter(id) {
      const items: Item[] = [];
      let position = id;
      const end = signals.lastEventId();
      while (items.length < EVENTS_PER_BATCH) {
        const rows = await signals.eventsAfter(position, SEGMENTS_PER_TURN);
        for (const row of rows) items.push(...convert(liveEvents(row)));
        position = rows.at(-1)?.id ?? Math.max(position, end);
        if (position >= end) return { items, position, isFull: false };
        await nextTurn();
      }
      return { items, position, isFull: true };
    },
  };
}
