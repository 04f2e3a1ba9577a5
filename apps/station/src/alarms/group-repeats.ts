import type { Alarm } from '@wardbeat/protocol';

/** An alarm and its repeats, the newest first. */
export type AlarmSeries = readonly Alarm[];

export function seriesId({ id, repeatOf = id }: Alarm): string {
  return repeatOf;
}

/** Of a list with the newest first. Each series takes the place of its newest alarm. */
export function groupRepeats(alarms: readonly Alarm[]): AlarmSeries[] {
  const groups = new Map<string, Alarm[]>();
  for (const alarm of alarms) groups.set(seriesId(alarm), [...(groups.get(seriesId(alarm)) ?? []), alarm]);
  return [...groups.values()];
}
