import type { AlarmEvent, AnalysisEvent } from '@wardbeat/protocol';
import { openAlarmSpans } from './episodes/episodes';
import { overlaps } from './episodes/spans';
import type { Score, Scorer, TestRecord } from './scorer';

const HOUR_S = 3600;
/** The same alarm may come this much later in one version of a record than in the other. */
const LEEWAY_S = 10;

/** Compares the high alarms of records with added noise with those of the same records without it. */
export class NoiseAlarmScorer implements Scorer {
  private readonly falseAlarms: AlarmEvent[] = [];
  private readonly lostAlarms: AlarmEvent[] = [];
  private readonly cleanAlarms: AlarmEvent[] = [];
  private monitoredS = 0;

  add({ recording, events, withoutNoise }: TestRecord): void {
    if (!withoutNoise || recording.durationS === null) return;
    this.monitoredS += recording.durationS;
    const [noisy, clean] = [events(), withoutNoise.events()];
    this.cleanAlarms.push(...highAlarmsIn(clean));
    this.falseAlarms.push(...highAlarmsIn(noisy).filter((alarm) => !isAmong(alarm, clean)));
    this.lostAlarms.push(...highAlarmsIn(clean).filter((alarm) => !isAmong(alarm, noisy)));
  }

  score(): Score | null {
    if (this.monitoredS === 0) return null;
    const hours = this.monitoredS / HOUR_S;
    const figuresOf = (isCounted: (alarm: AlarmEvent) => boolean): Figures => {
      const count = (alarms: AlarmEvent[]): number => alarms.filter(isCounted).length;
      const falseCount = count(this.falseAlarms);
      const [withoutNoise, lost] = [count(this.cleanAlarms), count(this.lostAlarms)];
      return { false: falseCount, falsePerHour: falseCount / hours, withoutNoise, lost };
    };
    const names = new Set([...this.falseAlarms, ...this.cleanAlarms].map(({ kind }) => kind));
    const kinds = [...names].sort().map((kind) => [kind, figuresOf((alarm) => alarm.kind === kind)] as const);
    const gross = figuresOf(() => true);
    return {
      json: { alarmsInNoise: { hours, gross, kinds: Object.fromEntries(kinds) } },
      report: [
        { type: 'heading', text: 'High alarms in noise' },
        {
          type: 'table',
          caption: `In ${hours.toFixed(1)} hours. False: the clean record has no such alarm at that time. Lost: the reverse`,
          columns: ['Alarm', 'False', 'Per hour', 'Without noise', 'Lost'],
          rows: kinds.map(([kind, figures]) => [kind, ...cellsOf(figures)]),
          totals: [['All', ...cellsOf(gross)]],
        },
      ],
    };
  }
}

interface Figures {
  false: number;
  falsePerHour: number;
  withoutNoise: number;
  lost: number;
}

function cellsOf(figures: Figures): (string | number)[] {
  return [figures.false, figures.falsePerHour.toFixed(2), figures.withoutNoise, figures.lost];
}

function highAlarmsIn(events: readonly AnalysisEvent[]): AlarmEvent[] {
  return events
    .filter((event) => event.type === 'alarm')
    .filter(({ state, priority }) => state === 'raised' && priority === 'high');
}

function isAmong({ kind, onset, t }: AlarmEvent, events: readonly AnalysisEvent[]): boolean {
  return overlaps({ fromS: onset, toS: t + LEEWAY_S }, openAlarmSpans(events, kind));
}
