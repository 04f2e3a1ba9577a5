import { type Alarm, bedKey } from '@wardbeat/protocol';
import type { ShardReport } from '../../analysis/messages';
import type { AlarmBook } from '../../ward/alarms/alarm-book';
import type { Phase } from './phase';

type Condition = ShardReport['conditions'][number];

/**
 * Joins a replay's alarm conditions to the episodes on record. Of the replay only the last word on each kind
 * counts. Where that contradicts a later word on record, it waits out the grace, in which it is usually taken
 * back. So an episode goes on under its id, and one that the last owner was about to raise is not lost.
 */
export class AlarmSplice {
  private readonly held = new Map<string, Condition>();

  constructor(private readonly alarms: Pick<AlarmBook, 'list'>) {}

  keepNew(conditions: Condition[], phase: Phase): Condition[] {
    const released = [...this.held.values()].flatMap((condition) => this.review(condition, phase));
    if (phase === 'over') return [...released, ...conditions];
    return [...released, ...conditions.flatMap((condition) => this.review(condition, phase))];
  }

  private review(condition: Condition, phase: Phase): Condition[] {
    const { event } = condition;
    const key = `${bedKey(condition)} ${event.kind}`;
    this.held.set(key, condition);
    if (phase === 'replay') return [];

    const episode = this.latestEpisode(condition);
    const closedMs = episode?.endDecidedAt ?? episode?.endedAt ?? -Infinity;
    const recordedMs = event.state === 'raised' ? closedMs : (episode?.raisedAt ?? -Infinity);
    if (event.t < recordedMs && phase === 'grace') return [];
    this.held.delete(key);
    const [t, onset] = [Math.max(event.t, recordedMs), Math.max(event.onset, closedMs)];
    return [{ ...condition, event: { ...event, t, onset } }];
  }

  private latestEpisode({ ward, bed, stay, event: { kind } }: Condition): Alarm | undefined {
    const range = { from: 0, to: Number.MAX_SAFE_INTEGER, order: 'desc' } as const;
    return this.alarms.list({ ...range, ward, bed, stay, kind, wards: null, limit: 1 })[0];
  }
}
