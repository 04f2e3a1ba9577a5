import { type RhythmTick, TICK_S } from '@wardbeat/ecg';
import type { AlarmEvent } from '@wardbeat/protocol';
import { ALARM_CATALOGUE } from './catalogue';
import type { Condition, Finding } from './condition';
import { datedBackS, lastSeenS } from './last-seen';
import type { AlarmLimits } from './limits';
import { canWorsen, isClearlyWorse, isRepeat, type Series } from './repeats';

type Cause = Omit<Finding, 'onsetS'>;

/** An open alarm. It outlasts lulls in its condition, so that one that comes and goes is one episode. */
export class Episode {
  /** Of the first alarm of its series. Empty for an alarm from before this stream. */
  firstEvidence: Finding['evidence'] = {};
  private isRepeat = false;
  private absentS = 0;
  /** Null for an alarm from before this stream, until its first step. */
  private seenS: number | null = null;

  constructor(
    private readonly condition: Condition,
    private readonly onsetS: number,
  ) {}

  raise(tick: RhythmTick, finding: Finding, last: Series | null, { repeatS }: AlarmLimits): AlarmEvent {
    const { kind } = this.condition;
    this.seenS = lastSeenS(kind, tick);
    this.firstEvidence = finding.evidence;
    const raised = this.event('raised', tick, finding);
    if (!last || !isRepeat(kind, finding.evidence, raised.t, last, repeatS)) return raised;
    this.isRepeat = true;
    this.firstEvidence = { ...finding.evidence, ...last.firstEvidence };
    return { ...raised, repeat: true };
  }

  /** A repeat may make no sound, so one that grows clearly worse has to give way to a new alarm. */
  worsening(tick: RhythmTick, limits: AlarmLimits): Finding | null {
    const { condition } = this;
    const finding = this.isRepeat && canWorsen(condition.kind) ? condition.detect(tick, limits) : null;
    return finding && isClearlyWorse(condition.kind, finding.evidence, this.firstEvidence) ? finding : null;
  }

  giveWay(tick: RhythmTick): AlarmEvent {
    return this.clear(tick, tick.step.endS, { reason: 'Became clearly worse', evidence: {} });
  }

  /** The `cleared` event, if the episode ends in this step. */
  follow(tick: RhythmTick, limits: AlarmLimits): AlarmEvent | null {
    const { condition } = this;
    this.seenS ??= tick.step.endS - TICK_S;
    if (limits.disabled.includes(condition.kind)) {
      return {
        ...this.clear(tick, tick.step.endS, { reason: 'Turned off', evidence: {} }),
        switchedOff: true,
      };
    }
    if (this.goesOn(tick, limits)) {
      this.absentS = 0;
      this.seenS = lastSeenS(condition.kind, tick);
    } else if (this.showsAbsence(tick)) {
      this.absentS += TICK_S;
    }
    const { absentS } = this;
    if (absentS < condition.clearAfterS) return null;
    const endS = datedBackS(condition.kind, tick, this.seenS);
    return this.clear(tick, endS, { reason: `Not seen for ${absentS} s`, evidence: { absentS } });
  }

  private clear(tick: RhythmTick, endS: number, cause: Cause): AlarmEvent {
    return { ...this.event('cleared', tick, cause), endedAt: Math.max(this.onsetS, endS) };
  }

  private event(state: AlarmEvent['state'], tick: RhythmTick, { reason, evidence }: Cause): AlarmEvent {
    const { kind } = this.condition;
    const { priority } = ALARM_CATALOGUE[kind];
    return { type: 'alarm', kind, priority, state, t: tick.step.endS, onset: this.onsetS, reason, evidence };
  }

  private goesOn(tick: RhythmTick, limits: AlarmLimits): boolean {
    const { condition } = this;
    return condition.persists?.(tick, limits) ?? condition.detect(tick, limits) !== null;
  }

  /** Only a signal that can be read shows that a clinical condition has ended. */
  private showsAbsence({ step, signal }: RhythmTick): boolean {
    return (
      !step.last && (!signal.unreadable || ALARM_CATALOGUE[this.condition.kind].priority === 'technical')
    );
  }
}
