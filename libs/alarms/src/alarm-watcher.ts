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

/** For each mix of news, a bit for each condition that can begin with it. The most urgent has the lowest bit. */
const BEGINNING_WITH = Array.from({ length: 2 * News.Unreadable }, (_, news) =>
  bitsOf(createConditions().map(({ beginsWith }) => (news & beginsWith) !== 0)),
);

function bitsOf(flags: readonly boolean[]): number {
  if (flags.length > 31) throw new RangeError('The conditions no longer fit in the bits of a number');
  return flags.reduce((bits, isSet, index) => bits | (Number(isSet) << index), 0);
}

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
  /** A bit for each open episode, so that a step touches no other. */
  private openBits: number;

  constructor(open: readonly OpenAlarm[]) {
    this.episodes = this.conditions.map((condition) => {
      const alarm = open.find(({ kind }) => kind === condition.kind);
      return alarm ? new Episode(condition, alarm.onset) : null;
    });
    this.openBits = bitsOf(this.episodes.map((episode) => episode !== null));
  }

  advance(tick: RhythmTick): AlarmTick {
    this.rhythm = tick;
    this.alarms = NONE;
    for (let due = this.openBits | BEGINNING_WITH[newsOf(tick)]; due !== 0; due &= due - 1) {
      const index = 31 - Math.clz32(due & -due);
      const episode = this.episodes[index];
      if (episode) this.follow(index, episode, tick);
      else this.check(index, tick);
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
    this.openBits |= 1 << index;
    this.alarms = plus(this.alarms, episode.raise(tick, finding, this.lastSeries[index], this.limits));
  }

  private close(index: number, { firstEvidence }: Episode, cleared: AlarmEvent): void {
    this.episodes[index] = null;
    this.openBits &= ~(1 << index);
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
