import { alarmId, type AnalysisEvent } from '@wardbeat/protocol';

/** One line of `analyze --json`. Times go to the millisecond, as they do in live events. */
export function eventLine(event: AnalysisEvent, record: string): string {
  const id = event.type === 'alarm' ? alarmId({ record }, event.kind, event.onset * 1000) : undefined;
  // The first object fixes the order of the leading keys.
  const line = Object.assign({ type: event.type, record, id }, event);
  line.t = toMs(line.t);
  if (line.type === 'alarm') line.onset = toMs(line.onset);
  if (line.type === 'alarm' && line.endedAt !== undefined) line.endedAt = toMs(line.endedAt);
  if (line.type === 'beat' && line.rr !== null) line.rr = toMs(line.rr);
  return `${JSON.stringify(line)}\n`;
}

function toMs(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}
