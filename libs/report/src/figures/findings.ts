import type { TimeSpan } from '@wardbeat/display';
import type { Alarm, BeatEvent, RhythmEvent } from '@wardbeat/protocol';

export type Beat = Pick<BeatEvent, 't' | 'class' | 'rr' | 'qtcMs'>;

/** `endedAt` is null while it goes on. */
export type AlarmEpisode = Pick<
  Alarm,
  'kind' | 'priority' | 'onset' | 'raisedAt' | 'endedAt' | 'reason' | 'evidence' | 'repeat'
> &
  Partial<Pick<Alarm, 'id' | 'verdict'>>;

/** What the analysis found in a span of time. Times are milliseconds, and lists are in order of time. */
export interface Findings {
  span: TimeSpan;
  /** Those within the span. */
  beats: readonly Beat[];
  /** From the one that held when the span began. */
  rhythms: readonly Pick<RhythmEvent, 't' | 'rhythm'>[];
  /** Those that were going on at some time in the span. */
  alarms: readonly AlarmEpisode[];
}

/** The part of `span` for which an alarm's condition held. */
export function spanOfAlarm({ onset, endedAt }: AlarmEpisode, span: TimeSpan): TimeSpan {
  const fromMs = Math.min(span.toMs, Math.max(onset, span.fromMs));
  return { fromMs, toMs: Math.max(fromMs, Math.min(endedAt ?? span.toMs, span.toMs)) };
}
