import { formatDuration, SECOND_MS, type TimeSpan } from '@wardbeat/display';
import { ALARM_KINDS, ALARM_PRIORITIES, type AlarmKind, type AlarmPriority } from '@wardbeat/protocol';
import type { Stretch } from './beat-figures';
import type { Figures } from './figures';
import { type AlarmEpisode, spanOfAlarm } from './findings';
import { highest, itemsIn, lengthMs, overlapping, totalMs, union } from './spans';

/** A moment worth a strip. */
export interface Highlight {
  span: TimeSpan;
  text: string;
}

export interface AlarmCount {
  kind: AlarmKind;
  priority: AlarmPriority;
  count: number;
  /** These two are part of `count`. */
  repeats: number;
  judgedFalse: number;
  /** These two leave out the alarms that were judged false. */
  totalMs: number;
  worst?: Highlight & { alarm: AlarmEpisode };
}

type Graded = Highlight & { severity: number };
/** The worst moment of an episode, where its beats show one. */
type Grader = (figures: Figures, span: TimeSpan) => Graded | undefined;

export function describeStretch({ beats, rateBpm }: Stretch): string {
  return `${beats} beats at ${Math.round(rateBpm)}/min`;
}

export function describePause(pause: TimeSpan): string {
  return `${(lengthMs(pause) / SECOND_MS).toFixed(1)} s`;
}

const byPause: Grader = ({ pauses }, span) => {
  const pause = highest(overlapping(pauses, span), lengthMs);
  return pause && { span: pause, text: `No beat for ${describePause(pause)}`, severity: lengthMs(pause) };
};

const byRate =
  (sign: 1 | -1): Grader =>
  ({ rates }, { fromMs, toMs }) => {
    const rate = highest(itemsIn(rates, { fromMs, toMs: toMs + 1 }), ({ rateBpm }) => sign * rateBpm);
    return rate && { span: rate, text: describeStretch(rate), severity: rate.rateBpm ** sign };
  };

const byRun: Grader = ({ runs }, span) => {
  const run = highest(overlapping(runs.V, span), ({ beats }) => beats);
  return run && { span: run, text: describeStretch(run), severity: run.beats };
};

const GRADERS: Partial<Record<AlarmKind, Grader>> = {
  asystole: byPause,
  pause: byPause,
  'extreme-bradycardia': byRate(-1),
  bradycardia: byRate(-1),
  'extreme-tachycardia': byRate(1),
  tachycardia: byRate(1),
  'pvc-run': byRun,
};

/** By kind, the most urgent first. */
export function countAlarms(figures: Figures): AlarmCount[] {
  const counts = ALARM_KINDS.flatMap((kind) => {
    const alarms = figures.findings.alarms.filter((alarm) => alarm.kind === kind);
    if (alarms.length === 0) return [];
    const { priority } = alarms[0];
    const credible = alarms.filter(({ verdict }) => verdict !== false);
    const graded =
      priority === 'technical' ? [] : credible.map((alarm) => ({ alarm, ...grade(figures, alarm) }));
    return {
      kind,
      priority,
      count: alarms.length,
      repeats: alarms.filter(({ repeat }) => repeat).length,
      judgedFalse: alarms.length - credible.length,
      totalMs: totalMs(union(credible.flatMap((alarm) => timeOf(figures, alarm)))),
      worst: highest(graded, ({ severity }) => severity),
    };
  });
  return counts.sort((a, b) => ALARM_PRIORITIES.indexOf(a.priority) - ALARM_PRIORITIES.indexOf(b.priority));
}

/** One alarm lasts through pauses that follow each other closely, and the beats between them are no pause. */
function timeOf(figures: Figures, alarm: AlarmEpisode): TimeSpan[] {
  const span = spanOfAlarm(alarm, figures.findings.span);
  if (GRADERS[alarm.kind] !== byPause)
    return alarm.priority === 'technical' ? [span] : figures.timeline.readableIn([span]);
  return overlapping(figures.pauses, span).filter(
    (pause) => lengthMs(pause) >= (alarm.evidence.limitS ?? 0) * SECOND_MS,
  );
}

/** Kinds without a grader go by their length, and show how they began. */
function grade(figures: Figures, alarm: AlarmEpisode): Graded {
  const span = spanOfAlarm(alarm, figures.findings.span);
  const grader = GRADERS[alarm.kind];
  const lasted =
    lengthMs(span) < SECOND_MS
      ? ''
      : `. ${alarm.endedAt === null ? 'Still going on after' : 'It lasted'} ${formatDuration(lengthMs(span))}`;
  return (
    grader?.(figures, span) ?? {
      span,
      text: `${alarm.reason}${lasted}`,
      severity: grader ? 0 : lengthMs(span),
    }
  );
}
