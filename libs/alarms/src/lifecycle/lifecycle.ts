/*
 * What happens to one bed's alarms after the analysis has asked for them. It is pure: times are in the input.
 *
 *     raised ──acknowledge──> acknowledged ──condition ends──> cleared
 *     raised ──condition ends──> cleared, or for a latching kind: raised and latched ──acknowledge──> cleared
 *     acknowledged and high ──time passes──> acknowledged and reminding ──acknowledge──> acknowledged
 *
 * A quiet repeat is raised, and otherwise fares as if it had been acknowledged at once.
 */
import type { Alarm, AlarmEvent, AlarmKind, AlarmPriority, BedAddress } from '@wardbeat/protocol';
import { ALARM_CATALOGUE, masks } from '../catalogue';
import type { AlarmLimits } from '../limits';

/** An alarm before the store has numbered its latest change. */
export type TrackedAlarm = Omit<Alarm, 'seq'>;

export interface BedAlarms {
  /** At most one of each kind. */
  readonly open: readonly TrackedAlarm[];
  readonly audioPausedUntil: number | null;
}

export type AlarmRequest = Omit<AlarmEvent, 'state'> &
  BedAddress &
  Pick<Alarm, 'id' | 'stay' | 'repeatOf' | 'quiet'>;

type Ending = Pick<AlarmEvent, 'kind' | 't' | 'endedAt' | 'switchedOff'>;

/** `at` is the monitor's clock. `t` is the time of the signal, which a replay may put ahead of it. */
export type LifecycleInput =
  | { type: 'raise'; request: AlarmRequest; at: number }
  | ({ type: 'end' } & Ending)
  | { type: 'acknowledge'; id: string; user: string; at: number }
  | { type: 'escalate'; id: string }
  | { type: 'remind'; id: string; nth: number }
  | { type: 'pause-audio'; until: number | null }
  | { type: 'stop-monitoring'; at: number };

export interface AlarmChange {
  readonly alarm: TrackedAlarm;
  /** False when only a flag changed, such as `masked`. */
  readonly newState: boolean;
}

export function stepAlarms(
  bed: BedAlarms,
  input: LifecycleInput,
): { bed: BedAlarms; changes: AlarmChange[] } {
  const open = new Map(bed.open.map((alarm) => [alarm.id, alarm]));
  const changes: AlarmChange[] = [];
  const record = (alarm: TrackedAlarm): void => {
    changes.push({ alarm, newState: alarm.state !== open.get(alarm.id)?.state });
    if (alarm.state === 'cleared') open.delete(alarm.id);
    else open.set(alarm.id, alarm);
  };

  successors(bed.open, input).forEach(record);
  for (const alarm of open.values()) {
    const masked = isMasked(alarm.kind, [...open.values()]);
    if (masked !== alarm.masked) record({ ...alarm, masked });
  }
  return { bed: { open: [...open.values()], audioPausedUntil: audioPause(bed, input, changes) }, changes };
}

/** The alarms that have waited too long for an answer. A priority without a delay never escalates. */
export function overdueAlarms(
  bed: BedAlarms,
  nowMs: number,
  escalateAfterS: Partial<Record<AlarmPriority, number>>,
): TrackedAlarm[] {
  if (isPaused(bed, nowMs)) return [];
  return bed.open.filter(
    (alarm) =>
      canEscalate(alarm) &&
      (nowMs - alarm.waitingSince) / 1000 >= (escalateAfterS[alarm.priority] ?? Infinity),
  );
}

/** The acknowledged alarms that have gone on for so long that they must sound again. */
export function alarmsToRemindOf(
  bed: BedAlarms,
  nowMs: number,
  { remindS, disabled }: Pick<AlarmLimits, 'remindS' | 'disabled'>,
): TrackedAlarm[] {
  if (isPaused(bed, nowMs)) return [];
  return bed.open.filter((alarm) => {
    const quietSince = alarm.reacknowledgedAt ?? alarm.acknowledgedAt ?? alarm.waitingSince;
    return canRemind(alarm) && !disabled.includes(alarm.kind) && (nowMs - quietSince) / 1000 >= remindS;
  });
}

/** The states that the input takes alarms through, in order. */
function successors(open: readonly TrackedAlarm[], input: LifecycleInput): TrackedAlarm[] {
  if (input.type === 'raise') return raise(open, input.request, input.at);
  return open.flatMap((alarm) => {
    if ('id' in input && input.id !== alarm.id) return [];
    switch (input.type) {
      case 'end':
        return alarm.kind === input.kind && !alarm.latched ? end(alarm, input) : [];
      case 'acknowledge':
        if (alarm.state === 'raised') return acknowledge(alarm, input.user, input.at);
        return alarm.reminding ? { ...alarm, reminding: false, reacknowledgedAt: input.at } : [];
      case 'escalate':
        return canEscalate(alarm) ? { ...alarm, escalated: true } : [];
      case 'remind':
        return canRemind(alarm) && input.nth > (alarm.reminders ?? 0)
          ? { ...alarm, reminding: true, reminders: input.nth }
          : [];
      case 'stop-monitoring':
        return clear(alarm, input.at);
      case 'pause-audio':
        return [];
    }
  });
}

/** A new episode takes over from a latched one, and its wait for an answer with it. */
function raise(open: readonly TrackedAlarm[], request: AlarmRequest, at: number): TrackedAlarm[] {
  const earlier = open.find((alarm) => alarm.kind === request.kind);
  if (earlier && (!earlier.latched || earlier.id === request.id)) return [];
  const raised: TrackedAlarm = {
    ...request,
    state: 'raised',
    raisedAt: request.t,
    waitingSince: earlier?.waitingSince ?? at,
    endedAt: null,
    acknowledgedAt: null,
    acknowledgedBy: null,
    latched: false,
    masked: isMasked(request.kind, open),
    escalated: false,
    silent: ALARM_CATALOGUE[request.kind].silent,
    verdict: null,
  };
  return earlier ? [clear(earlier, request.t), raised] : [raised];
}

function end(alarm: TrackedAlarm, { t, endedAt = t, switchedOff }: Ending): TrackedAlarm {
  const ended: TrackedAlarm = {
    ...alarm,
    endedAt: Math.max(endedAt, alarm.onset),
    endDecidedAt: Math.max(t, alarm.raisedAt),
    ...(switchedOff && { switchedOff }),
  };
  const latches = ALARM_CATALOGUE[alarm.kind].latching && !isKnown(alarm);
  return latches ? { ...ended, latched: true } : clear(ended, t);
}

function acknowledge(alarm: TrackedAlarm, user: string, at: number): TrackedAlarm[] {
  const acknowledged: TrackedAlarm = {
    ...withoutReminder(alarm),
    state: 'acknowledged',
    t: Math.max(at, alarm.t),
    acknowledgedAt: at,
    acknowledgedBy: user,
  };
  return alarm.latched ? [acknowledged, clear(acknowledged, at)] : [acknowledged];
}

function clear(alarm: TrackedAlarm, at: number): TrackedAlarm {
  const t = Math.max(at, alarm.endDecidedAt ?? alarm.endedAt ?? alarm.raisedAt);
  return { ...withoutReminder(alarm), state: 'cleared', t, endedAt: alarm.endedAt ?? t, latched: false };
}

function withoutReminder(alarm: TrackedAlarm): TrackedAlarm {
  return alarm.reminding ? { ...alarm, reminding: false } : alarm;
}

/** A latched alarm is about the past, so it hides nothing that is happening now. */
function isMasked(kind: AlarmKind, open: readonly TrackedAlarm[]): boolean {
  return open.some((other) => !other.latched && masks(other.kind, kind));
}

/** Someone has acknowledged it, or the alarm that it repeats. */
export function isKnown({ acknowledgedAt, quiet = false }: TrackedAlarm): boolean {
  return acknowledgedAt !== null || quiet;
}

function canEscalate(alarm: TrackedAlarm): boolean {
  return !isKnown(alarm) && !alarm.escalated && !alarm.masked && !alarm.silent;
}

/** A lead that is off again must not leave a patient unwatched for good because its first alarm was answered. */
export function canRemind(alarm: TrackedAlarm): boolean {
  const isUnheardFault = alarm.priority === 'technical' && alarm.state === 'raised';
  return (
    (alarm.priority === 'high' || isUnheardFault) &&
    !alarm.latched &&
    isKnown(alarm) &&
    !alarm.reminding &&
    !alarm.masked
  );
}

function isPaused({ audioPausedUntil }: BedAlarms, nowMs: number): boolean {
  return audioPausedUntil !== null && nowMs < audioPausedUntil;
}

/** A pause covers the alarms that the clinician knew of. A new one of high priority ends it. */
function audioPause(bed: BedAlarms, input: LifecycleInput, changes: AlarmChange[]): number | null {
  if (input.type === 'pause-audio') return input.until;
  const newHighAlarm =
    input.type === 'raise' && input.request.priority === 'high' && !input.request.quiet && changes.length > 0;
  return newHighAlarm || input.type === 'stop-monitoring' ? null : bed.audioPausedUntil;
}
