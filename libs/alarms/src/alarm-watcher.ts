import { NONE, plus, type RhythmTick } from '@wardbeat/ecg';
import type { AlarmEvent, AlarmKind } from '@wardbeat/protocol';
import { type Finding, News } from './condition';
import { createConditions } from './conditions';
import { Episode } from './episode';
import { type AlarmLimits, DEFAULT_ALARM_LIMITS } from './limits';
import type { Series } from './repeats';

/** An alarm raised before this stream began, as after a restart. */
export interface OpenAlarm {
  readonly kind: AlarmKind;
  /** In stream time, so it may be negative. It comes back unchanged in the `cleared` event. */
  readonly onset: number;
}

/** Everything found in one step. The object is reused: read it at once. */
export interface AlarmTick {
  readonly rhythm: RhythmTick;
  readonly alarms: readonly AlarmEvent[];
}

/** By the place of each condition. They are of too many shapes for V8 to read a field of theirs quickly. */
const BEGINS_WITH = createConditions().map(({ beginsWith }) => beginsWith);

/** Checks one bed against every condition. */
export class AlarmWatcher implements AlarmTick {
  limits: AlarmLimits = DEFAULT_ALARM_LIMITS;
  rhythm!: RhythmTick;
  alarms: readonly AlarmEvent[] = NONE;
  private readonly conditions = createConditions();
  /** The open episode of each condition, and when its last one ended. */
  private readonly episodes: (Episode | null)[];
  private readonly clearedAtS = this.conditions.map(() => -Infinity);
  private readonly lastSeries = this.conditions.map((): Series | null => null);
  private anyOpen = true;

  constructor(open: readonly OpenAlarm[]) {
    this.episodes = this.conditions.map((condition) => {
      const alarm = open.find(({ kind }) => kind === condition.kind);
      return alarm ? new Episode(condition, alarm.onset) : null;
    });
  }

  advance(tick: RhythmTick): AlarmTick {
    this.rhythm = tick;
    this.alarms = NONE;
    const news = newsOf(tick);
    if (news === 0 && !this.anyOpen) return this;
    this.anyOpen = false;
    for (let index = 0; index < this.episodes.length; index++) {
      const episode = this.episodes[index];
      if (episode) this.follow(index, episode, tick);
      else if (news & BEGINS_WITH[index]) this.check(index, tick);
      this.anyOpen ||= this.episodes[index] !== null;
    }
    return this;
  }

  private check(index: number, tick: RhythmTick): void {
    const condition = this.conditions[index];
    const finding = condition.detect(tick, this.limits);
    if (finding && !this.limits.disabled.includes(condition.kind)) this.open(index, finding, tick);
  }

  private follow(index: number, episode: Episode, tick: RhythmTick): void {
    const cleared = episode.follow(tick, this.limits);
    if (cleared) return this.close(index, episode, cleared);
    const worse = episode.worsening(tick, this.limits);
    if (!worse) return;
    this.close(index, episode, episode.giveWay(tick));
    this.open(index, worse, tick);
  }

  private open(index: number, finding: Finding, tick: RhythmTick): void {
    // An alarm's id derives from its onset, so no two episodes may share one.
    const episode = new Episode(this.conditions[index], Math.max(finding.onsetS, this.clearedAtS[index]));
    this.episodes[index] = episode;
    this.alarms = plus(this.alarms, episode.raise(tick, finding, this.lastSeries[index], this.limits));
  }

  private close(index: number, { firstEvidence }: Episode, cleared: AlarmEvent): void {
    this.episodes[index] = null;
    this.clearedAtS[index] = cleared.t;
    this.lastSeries[index] = cleared.switchedOff
      ? null
      : { firstEvidence, endedS: cleared.endedAt ?? cleared.t };
    this.alarms = plus(this.alarms, cleared);
  }
}

function newsOf({ beats, runs, silence, fibrillation, wideRhythm, signal }: RhythmTick): number {
  let news = runs.length > 0 || wideRhythm ? News.Run : 0;
  for (const beat of beats) news |= beat.class === 'V' ? News.Beat | News.VentricularBeat : News.Beat;
  if (silence) news |= News.Silence;
  if (fibrillation) news |= News.Fibrillation;
  if (signal.unreadable) news |= News.Unreadable;
  return news;
}
