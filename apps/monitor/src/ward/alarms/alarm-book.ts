import { Injectable } from '@nestjs/common';
import { type AlarmChange, type BedAlarms, type LifecycleInput, stepAlarms } from '@wardbeat/alarms';
import {
  type Alarm,
  alarmId,
  type AlarmKind,
  type BedAddress,
  bedKey,
  type StayAddress,
  SYSTEM_BED,
} from '@wardbeat/protocol';
import { type AlarmFilter, type AlarmMessage, AlarmStore } from '../../store/alarm-store';
import { placeKey } from '../../store/segments/segment';
import { BedRegistry } from '../beds/bed-registry';
import { audit } from '../journal/audit';
import { ChangeWriter } from '../journal/change-writer';
import type { AlarmEntry, Change, Condition, Stamp } from '../journal/entries';
import { AlarmSeries } from './alarm-series';

/** These are about a bed's devices. The next bed raises its own. */
const STAYING_BEHIND: readonly AlarmKind[] = ['second-device', 'battery-low'];

/** The open alarms of every bed, in memory. It runs their lifecycle for the `Ledger`, and numbers each change. */
@Injectable()
export class AlarmBook {
  private seq: number;
  private readonly byId = new Map<string, Alarm>();
  private readonly byBed = new Map<string, Alarm[]>();

  constructor(
    private readonly store: AlarmStore,
    private readonly writer: ChangeWriter,
    private readonly beds: BedRegistry,
    private readonly series: AlarmSeries,
  ) {
    this.seq = store.lastSeq();
    for (const alarm of store.open()) this.remember(alarm);
  }

  get lastSeq(): number {
    return this.seq;
  }

  open(): Alarm[] {
    return [...this.byId.values()];
  }

  ofBed(address: BedAddress): BedAlarms {
    const audioPausedUntil = this.beds.find(address)?.record.audioPausedUntil ?? null;
    return { open: this.byBed.get(bedKey(address)) ?? [], audioPausedUntil };
  }

  find(id: string): Alarm | undefined {
    const unsaved = (): AlarmMessage | undefined =>
      this.writer.unsavedAlarms().findLast((alarm) => alarm.id === id);
    const latest = this.byId.get(id) ?? unsaved() ?? this.store.find(id);
    return latest && { ...latest, type: 'alarm' };
  }

  /** From the store, corrected by the changes that it has not been able to take. */
  list(filter: AlarmFilter): Alarm[] {
    const unsaved = new Map(this.writer.unsavedAlarms().map((message) => [message.id, message]));
    return this.store.list(filter, [...unsaved.values()]);
  }

  /** The log of changes from a cursor, with those that still wait for a failing store. */
  changesAfter(seq: number, limit: number): AlarmMessage[] {
    const unsaved = this.writer.unsavedAlarms().filter((message) => message.seq > seq);
    return [...this.store.changesAfter(seq, limit), ...unsaved].slice(0, limit);
  }

  decide(entry: AlarmEntry & Stamp): Change[] {
    const { at, user = '' } = entry;
    if (entry.type === 'condition') return this.decideCondition(entry, at);
    if (entry.type === 'audio-pause') {
      const changes = this.step(entry, { type: 'pause-audio', until: entry.until }, at);
      return [...changes, ...audit(entry, entry.type, entry, { until: entry.until })];
    }

    const alarm = this.find(entry.id);
    if (!alarm) return [];
    const { id, kind } = alarm;
    if (entry.type === 'escalate' || entry.type === 'remind') return this.step(alarm, entry, at);
    if (entry.type === 'acknowledge') {
      const changes = this.step(alarm, { type: 'acknowledge', id, user, at }, at);
      return changes.length > 0 ? [...changes, ...audit(entry, entry.type, alarm, { id, kind })] : [];
    }
    const { verdict } = entry;
    if (alarm.verdict === verdict) return [];
    const judged = this.record({ alarm: { ...alarm, verdict }, newState: false }, at);
    return [judged, ...audit(entry, entry.type, alarm, { id, kind, verdict })];
  }

  stopMonitoring(address: BedAddress, at: number): Change[] {
    return this.step(address, { type: 'stop-monitoring', at }, at);
  }

  /** Whoever follows only the bed that is left must not keep its alarms open for good. */
  leave(from: BedAddress, at: number): Change[] {
    return this.ofBed(from).open.map((alarm) => {
      const t = Math.max(at, alarm.t);
      const ending = STAYING_BEHIND.includes(alarm.kind) ? { endedAt: t } : { moved: true };
      return this.record(
        { alarm: { ...alarm, state: 'cleared', latched: false, t, ...ending }, newState: true },
        at,
      );
    });
  }

  /** Opens them again as they were before `leave`: a move neither ends nor acknowledges anything of the patient's. */
  arrive(open: BedAlarms['open'], to: StayAddress, at: number): Change[] {
    return open
      .filter(({ kind }) => !STAYING_BEHIND.includes(kind))
      .map((alarm) =>
        this.record({ alarm: { ...alarm, ...to, moves: (alarm.moves ?? 0) + 1 }, newState: true }, at),
      );
  }

  private decideCondition(condition: Condition, at: number): Change[] {
    const { ward, bed, stay, event } = condition;
    if (ward !== SYSTEM_BED.ward && !this.beds.isMonitored(condition)) return [];
    if (event.state === 'cleared') return this.step(condition, { ...event, type: 'end' }, at);

    if (event.kind === 'no-signal') this.beds.forgetVitals(condition);
    const id = alarmId({ ward, bed }, event.kind, event.onset);
    const known = this.find(id);
    if (!known) {
      const { repeat, ...finding } = event;
      const request = { ...finding, id, ward, bed, stay, ...this.series.tiesOf(condition, event) };
      return this.step(condition, { type: 'raise', request, at }, at);
    }
    if (placeKey(known) === placeKey(condition)) return [];
    // A device's clock may start at the same time for each patient. This alarm is no duplicate, and needs its own id.
    return this.decideCondition({ ...condition, event: { ...event, onset: event.onset + 1 } }, at);
  }

  private step(address: BedAddress, input: LifecycleInput, at: number): Change[] {
    const before = this.ofBed(address);
    const { bed: after, changes } = stepAlarms(before, input);
    const { audioPausedUntil } = after;
    for (const { alarm } of changes) this.series.note(alarm);
    return [
      ...changes.map((change) => this.record(change, at)),
      ...(audioPausedUntil === before.audioPausedUntil
        ? []
        : [this.beds.update(address, { audioPausedUntil }, at)]),
    ];
  }

  private record(change: AlarmChange, at: number): Change {
    const alarm = { ...change.alarm, seq: ++this.seq };
    this.remember(alarm);
    return { type: 'alarm', at, message: change.newState ? alarm : { ...alarm, type: 'alarm-update' } };
  }

  private remember(alarm: Alarm): void {
    const others = (this.byBed.get(bedKey(alarm)) ?? []).filter(({ id }) => id !== alarm.id);
    const isOpen = alarm.state !== 'cleared';
    this.byBed.set(bedKey(alarm), isOpen ? [...others, alarm] : others);
    if (isOpen) this.byId.set(alarm.id, alarm);
    else this.byId.delete(alarm.id);
  }
}
