/*
 * The stored form of events: JSON, with beats and vitals as rows of values, which takes a third of the space.
 * Stored rows must stay readable, so a new field goes at the end of its list.
 */
import type { AlarmEvent, AnalysisEvent, ReviewedBeat, VitalsEvent } from '@wardbeat/protocol';

export type StoredEvent = Exclude<AnalysisEvent, AlarmEvent>;

const FIELDS = {
  beat: [
    'type',
    't',
    'class',
    'label',
    'rr',
    'confidence',
    'prMs',
    'qrsMs',
    'qtMs',
    'qtcMs',
    'method',
    'original',
  ],
  vitals: [
    'type',
    't',
    'heartRate',
    'rhythm',
    'pvcPerMinute',
    'quality',
    'pvcBurden',
    'afBurden',
    'sdnnMs',
    'rmssdMs',
    'qtcMs',
  ],
} satisfies { beat: (keyof ReviewedBeat)[]; vitals: (keyof VitalsEvent)[] };

/** JSON has no `undefined`, and null is a value of its own here. */
const LEFT_OUT = '';

type Row = [keyof typeof FIELDS, ...unknown[]];

export function packEvents(events: readonly StoredEvent[]): string {
  return joinPacked(events.map(packEvent));
}

/** With `joinPacked`, packs events one at a time as they come. */
export function packEvent(event: StoredEvent): string {
  return JSON.stringify(toRow(event));
}

export function joinPacked(events: readonly string[]): string {
  return `[${events.join(',')}]`;
}

export function unpackEvents(packed: string): StoredEvent[] {
  const rows = JSON.parse(packed) as (Row | StoredEvent)[];
  return rows.map((row) => (Array.isArray(row) ? fromRow(row) : row));
}

function toRow(event: StoredEvent): unknown {
  if (event.type !== 'beat' && event.type !== 'vitals') return event;
  return FIELDS[event.type].map((field) => {
    const value = event[field as keyof typeof event];
    return value === undefined ? LEFT_OUT : value;
  });
}

function fromRow(row: Row): StoredEvent {
  const fields = FIELDS[row[0]];
  const event: Record<string, unknown> = {};
  row.forEach((value, index) => {
    if (value !== LEFT_OUT) event[fields[index]] = value;
  });
  return event as unknown as StoredEvent;
}
