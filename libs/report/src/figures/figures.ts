import { type Clock, HOUR_MS, MINUTE_MS, type TimeSpan } from '@wardbeat/display';
import type { BeatClass, Rhythm } from '@wardbeat/protocol';
import { MIN_RUN_BEATS, pausesOf, ratesOf, runsOf, type Stretch } from './beat-figures';
import type { Findings } from './findings';
import { highest, itemsIn, lengthMs, overlapping, totalMs, within } from './spans';
import { Timeline } from './timeline';

/** The figures of an hour, or of any other span. Those without a beat to go by are undefined. */
export interface Period {
  span: TimeSpan;
  readableMs: number;
  beats: number;
  byClass: Record<BeatClass, number>;
  meanBpm?: number;
  lowest?: Stretch;
  highest?: Stretch;
  /** Those that end in it. */
  pauses: TimeSpan[];
  afMs: number;
  /** The median of normal beats. */
  qtcMs?: number;
}

export interface Ectopy {
  pairs: number;
  runs: number;
  longest?: Stretch;
  fastest?: Stretch;
}

/** The numbers of a report. */
export class Figures {
  readonly timeline: Timeline;
  readonly rates: Stretch[];
  readonly pauses: TimeSpan[];
  readonly runs: Record<'V' | 'S', Stretch[]>;
  readonly whole: Period;
  private readonly af: TimeSpan[];

  constructor(readonly findings: Findings) {
    const timeline = (this.timeline = new Timeline(findings));
    this.rates = ratesOf(timeline);
    this.pauses = pausesOf(timeline);
    this.runs = { V: runsOf(timeline, 'V'), S: runsOf(timeline, 'S') };
    this.af = timeline.readableIn(timeline.episodesOf('afib'));
    this.whole = this.period(findings.span);
  }

  period(span: TimeSpan): Period {
    const beats = itemsIn(this.findings.beats, span);
    const byClass = { N: 0, S: 0, V: 0, F: 0, Q: 0 };
    for (const beat of beats) byClass[beat.class]++;
    const endsIn = ({ toMs }: TimeSpan): boolean => toMs <= span.toMs;
    const intervals = overlapping(this.timeline.intervals, span).filter(endsIn);
    const rates = itemsIn(this.rates, span);
    const qtcsMs = Float32Array.from(
      beats.flatMap(({ class: beatClass, qtcMs }) => (beatClass === 'N' && qtcMs) || []),
    ).sort();
    return {
      span,
      readableMs: totalMs(this.timeline.readableIn([span])),
      beats: beats.length,
      byClass,
      meanBpm: intervals.length > 0 ? (MINUTE_MS * intervals.length) / totalMs(intervals) : undefined,
      lowest: highest(rates, ({ rateBpm }) => -rateBpm),
      highest: highest(rates, ({ rateBpm }) => rateBpm),
      pauses: overlapping(this.pauses, span).filter(endsIn),
      afMs: totalMs(within(this.af, span)),
      qtcMs: qtcsMs.at(qtcsMs.length >> 1),
    };
  }

  /** The span, cut at the clock's round times. */
  periods(clock: Clock, stepMs = HOUR_MS): Period[] {
    const { fromMs, toMs } = this.findings.span;
    const periods: Period[] = [];
    for (
      let startMs = fromMs - ((fromMs - clock.zeroBefore(fromMs)) % stepMs);
      startMs < toMs;
      startMs += stepMs
    ) {
      periods.push(
        this.period({ fromMs: Math.max(fromMs, startMs), toMs: Math.min(toMs, startMs + stepMs) }),
      );
    }
    return periods;
  }

  ectopy(beatClass: 'V' | 'S'): Ectopy {
    const runs = this.runs[beatClass].filter(({ beats }) => beats >= MIN_RUN_BEATS);
    return {
      pairs: this.runs[beatClass].length - runs.length,
      runs: runs.length,
      longest: highest(runs, ({ beats }) => beats),
      fastest: highest(runs, ({ rateBpm }) => rateBpm),
    };
  }

  get longestPause(): TimeSpan | undefined {
    return highest(this.pauses, lengthMs);
  }

  /** Those with readable signal. */
  get afEpisodes(): Period[] {
    return this.timeline
      .episodesOf('afib')
      .map((span) => this.period(span))
      .filter(({ afMs }) => afMs > 0);
  }

  /** The readable time in each rhythm, the longest first. */
  get rhythms(): { rhythm: Rhythm; totalMs: number }[] {
    const { timeline } = this;
    return timeline.rhythms
      .map((rhythm) => ({ rhythm, totalMs: totalMs(timeline.readableIn(timeline.episodesOf(rhythm))) }))
      .filter((entry) => entry.totalMs > 0)
      .sort((a, b) => b.totalMs - a.totalMs);
  }
}
