import { Injectable } from '@nestjs/common';
import type { AlarmLimits } from '@wardbeat/alarms';
import { type AuditRecord, type Bed, bedKey, type MethodId } from '@wardbeat/protocol';
import { Database } from './database';
import { direction, type TimeRange } from './time-range';

/** What is kept of a bed across restarts. A removed bed stays, so that its stays are never numbered twice. */
export type BedRecord = Omit<Bed, 'vitals' | 'lastSampleAt' | 'alarmsOff'> & {
  removed?: boolean;
  /** A snapshot that was stored before this is void. */
  relearnedAt?: number;
  /** These two are set by a move or a readmission. Frames from before it are another patient's. */
  origin?: string;
  enteredAt?: number;
};

/** A ward, or with `bed` one of its beds. */
export interface CareScope {
  ward: string;
  bed?: string;
}

/** The limits and methods that clinicians gave a ward or bed. */
export interface CareRecord extends CareScope {
  limits: Partial<AlarmLimits>;
  methods: MethodId[] | null;
}

export interface AuditFilter extends TimeRange, Partial<CareScope> {
  wards: string[] | null;
  afterId?: number;
  limit: number;
}

export function scopeKey({ ward, bed }: CareScope): string {
  return bed === undefined ? ward : bedKey({ ward, bed });
}

/** Beds, their limits and methods, and the log of who changed what. */
@Injectable()
export class WardStore {
  constructor(private readonly database: Database) {}

  beds(): BedRecord[] {
    return this.database.records('SELECT record FROM beds');
  }

  writeBed(record: BedRecord): void {
    this.database.run('INSERT OR REPLACE INTO beds VALUES (?, ?)', bedKey(record), JSON.stringify(record));
  }

  care(): CareRecord[] {
    return this.database.records('SELECT record FROM care');
  }

  writeCare(record: CareRecord): void {
    this.database.run('INSERT OR REPLACE INTO care VALUES (?, ?)', scopeKey(record), JSON.stringify(record));
  }

  writeAudit(record: AuditRecord): void {
    const sql = 'INSERT OR IGNORE INTO audit VALUES (NULL, ?, ?, ?, ?)';
    this.database.run(sql, record.t, record.ward, record.bed, JSON.stringify(record));
  }

  audit(filter: AuditFilter): { id: number; record: AuditRecord }[] {
    const { from, to, ward = null, bed = null, wards, afterId = null, limit } = filter;
    const sql = `SELECT id, record FROM audit
                 WHERE stored_at >= ?1 AND stored_at < ?2 AND (?3 IS NULL OR ward = ?3) AND (?4 IS NULL OR bed = ?4)
                 AND (?5 IS NULL OR ward IN (SELECT value FROM json_each(?5)))
                 AND (?6 IS NULL OR id ${filter.order === 'desc' ? '<' : '>'} ?6)
                 ORDER BY id ${direction(filter)} LIMIT ?7`;
    return this.database
      .all<{ id: number; record: string }>(
        sql,
        from,
        to,
        ward,
        bed,
        wards && JSON.stringify(wards),
        afterId,
        limit,
      )
      .map(({ id, record }) => ({ id, record: JSON.parse(record) as AuditRecord }));
  }
}
