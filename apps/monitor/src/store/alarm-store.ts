import { Injectable } from '@nestjs/common';
import type { Alarm, AlarmKind, AlarmQuery, AlarmUpdate } from '@wardbeat/protocol';
import { Database } from './database';
import type { Stay } from './segments/segment';
import type { SqlValue } from './sqlite-file';
import { direction, type TimeRange } from './time-range';

/** A change of an alarm, with its whole state after it. */
export type AlarmMessage = Alarm | AlarmUpdate;

export interface AlarmFilter
  extends TimeRange, Pick<AlarmQuery, 'ward' | 'bed' | 'stay' | 'kind' | 'priority' | 'state' | 'verdict'> {
  /** Null is every ward. */
  wards: string[] | null;
  /** Continue after the alarm with this `raisedAt` and id. */
  after?: [number, string];
  limit: number;
}

/** The table as it would be with the alarms of a JSON array written to it. */
const ALARMS_WITH_UNSAVED = `(
  WITH unsaved AS (SELECT value ->> 'id' AS id, value AS record FROM json_each(?))
  SELECT id, ward, bed, stay, kind, priority, state, verdict, raised_at, record FROM alarms
  WHERE id NOT IN (SELECT id FROM unsaved)
  UNION ALL
  SELECT id, record ->> 'ward', record ->> 'bed', record ->> 'stay', record ->> 'kind', record ->> 'priority',
    record ->> 'state', replace(record -> 'verdict', 'null', 'none'), record ->> 'raisedAt', record FROM unsaved
)`;

/** Each alarm's latest state, and the log of every change. */
@Injectable()
export class AlarmStore {
  constructor(private readonly database: Database) {}

  write(message: AlarmMessage, at: number): void {
    const { id, ward, bed, stay, kind, priority, state, raisedAt, seq } = message;
    const verdict = String(message.verdict ?? 'none');
    const latest = JSON.stringify({ ...message, type: 'alarm' });
    const sql = `INSERT INTO alarms VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 0, ?) ON CONFLICT DO UPDATE
                 SET state = excluded.state, verdict = excluded.verdict, record = excluded.record`;
    this.database.run(sql, id, ward, bed, stay, kind, priority, state, verdict, raisedAt, at, latest);
    this.database.run(
      'INSERT OR IGNORE INTO alarm_events VALUES (?, ?, ?)',
      seq,
      at,
      JSON.stringify(message),
    );
  }

  /** The log of changes keeps the beds as they were. */
  move(from: Stay, to: Stay): void {
    const sql = `UPDATE alarms SET ward = ?1, bed = ?2, stay = ?3,
                 record = json_set(record, '$.ward', ?1, '$.bed', ?2, '$.stay', CAST(?3 AS INTEGER))
                 WHERE ward = ?4 AND bed = ?5 AND stay = ?6`;
    this.database.run(sql, to.ward, to.bed, to.stay, from.ward, from.bed, from.stay);
  }

  find(id: string): Alarm | undefined {
    return this.database.records<Alarm>('SELECT record FROM alarms WHERE id = ?', id)[0];
  }

  /** The one that was stored last, which after a clock was set back is not the one with the latest time. */
  latest({ ward, bed, stay }: Stay, kind: AlarmKind): Alarm | undefined {
    const sql = `SELECT record FROM alarms WHERE rowid =
                 (SELECT max(+rowid) FROM alarms WHERE ward = ? AND bed = ? AND stay = ? AND kind = ?)`;
    return this.database.records<Alarm>(sql, ward, bed, stay, kind)[0];
  }

  /** In the order of their last change, as a running monitor holds them. */
  open(): Alarm[] {
    return this.database.records(
      "SELECT record FROM alarms WHERE state != 'cleared' ORDER BY record ->> 'seq'",
    );
  }

  /** The log from a cursor: what /ws resumes from and the outputs follow. */
  changesAfter(seq: number, limit: number): AlarmMessage[] {
    return this.database.records(
      'SELECT record FROM alarm_events WHERE seq > ? ORDER BY seq LIMIT ?',
      seq,
      limit,
    );
  }

  lastSeq(): number {
    const sql = "SELECT seq FROM sqlite_sequence WHERE name = 'alarm_events'";
    return this.database.all<{ seq: number }>(sql)[0]?.seq ?? 0;
  }

  /** `unsaved` are later states than the store holds, one for each id. */
  list(filter: AlarmFilter, unsaved: AlarmMessage[]): Alarm[] {
    const conditions = ['raised_at >= ? AND raised_at < ?'];
    const values: SqlValue[] = [filter.from, filter.to];
    const where = (condition: string, ...operands: SqlValue[]): void => {
      conditions.push(condition);
      values.push(...operands);
    };
    for (const column of ['ward', 'bed', 'stay', 'kind', 'priority', 'verdict'] as const) {
      const value = filter[column];
      if (value !== undefined) where(`${column} = ?`, value);
    }
    if (filter.state && filter.state !== 'cleared') where("state != 'cleared'");
    if (filter.state && filter.state !== 'open') where('state = ?', filter.state);
    if (filter.wards) where('+ward IN (SELECT value FROM json_each(?))', JSON.stringify(filter.wards));
    if (filter.after) where(`(raised_at, id) ${filter.order === 'desc' ? '<' : '>'} (?, ?)`, ...filter.after);

    const table = unsaved.length > 0 ? ALARMS_WITH_UNSAVED : 'alarms';
    if (unsaved.length > 0)
      values.unshift(JSON.stringify(unsaved.map((alarm) => ({ ...alarm, type: 'alarm' }))));
    const sql = `SELECT record FROM ${table} WHERE ${conditions.join(' AND ')}
                 ORDER BY raised_at ${direction(filter)}, id ${direction(filter)} LIMIT ?`;
    return this.database.records(sql, ...values, filter.limit);
  }
}
