import type { Alarm, AlarmKind, AlarmPriority, Rhythm } from '@wardbeat/protocol';
import { stretchesOf, type Trend } from '../charts/trend';
import { PRIORITIES_BY_URGENCY } from '../state/alarm-order';

export interface RateSummary {
  lowest: number;
  mean: number;
  highest: number;
}

export interface AlarmCount {
  kind: AlarmKind;
  priority: AlarmPriority;
  count: number;
  /** Of `count`. */
  repeats: number;
  judgedFalse: number;
  totalMs: number;
}

const byPriority = (a: { priority: AlarmPriority }, b: { priority: AlarmPriority }): number =>
  PRIORITIES_BY_URGENCY.indexOf(a.priority) - PRIORITIES_BY_URGENCY.indexOf(b.priority);

export function summariseRate(trend: Trend): RateSummary | null {
  const rates = stretchesOf(trend, 'heartRate')
    .flat()
    .map(({ value }) => value);
  if (rates.length === 0) return null;
  const mean = rates.reduce((sum, rate) => sum + rate) / rates.length;
  return { lowest: Math.min(...rates), mean, highest: Math.max(...rates) };
}

/** Each rhythm's percentage of the time with a rhythm, the commonest first. */
export function rhythmShares({ points }: Trend): [Rhythm, number][] {
  const rhythms = points.flatMap(({ rhythm }) => rhythm ?? []);
  return [...new Set(rhythms)]
    .map((rhythm): [Rhythm, number] => [
      rhythm,
      (100 * rhythms.filter((other) => other === rhythm).length) / rhythms.length,
    ])
    .sort((a, b) => b[1] - a[1]);
}

/** An alarm that is still going on counts up to `untilMs`. */
export function countAlarms(alarms: readonly Alarm[], untilMs: number): AlarmCount[] {
  const counts = new Map<AlarmKind, AlarmCount>();
  for (const { kind, priority, verdict, repeat, onset, endedAt } of alarms) {
    const entry = counts.get(kind) ?? { kind, priority, count: 0, repeats: 0, judgedFalse: 0, totalMs: 0 };
    entry.count++;
    entry.repeats += Number(repeat === true);
    entry.judgedFalse += Number(verdict === false);
    entry.totalMs += (endedAt ?? untilMs) - onset;
    counts.set(kind, entry);
  }
  return [...counts.values()].sort(byPriority);
}

/** The alarms whose strips are worth the paper: of each clinical kind the latest that was not judged false. */
export function notableAlarms(alarms: readonly Alarm[]): Alarm[] {
  const credible = alarms.filter(({ priority, verdict }) => priority !== 'technical' && verdict !== false);
  const latest = new Map(
    credible.toSorted((a, b) => a.raisedAt - b.raisedAt).map((alarm) => [alarm.kind, alarm]),
  );
  return [...latest.values()].sort(byPriority);
}
