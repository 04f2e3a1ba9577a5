import { Injectable } from '@nestjs/common';
import { type BedAddress, type StayAddress, type StaySummary } from '@wardbeat/protocol';
import { Database } from './database';
import { placeKey } from './segments/segment';
import { direction, type TimeRange } from './time-range';
import type { BedRecord, CareRecord } from './ward-store';

/** A stay, with all that it takes along to another bed, or back into its own after a discharge. */
export interface StayRecord extends StaySummary, Pick<BedRecord, 'origin' | 'relearnedAt'> {
  care?: Pick<CareRecord, 'limits' | 'methods'>;
}

/** All that a bed keeps of a patient who moved on. It never expires: the stay's signal may still have this bed's key. */
export interface Forwarding extends StayAddress {
  movedTo: BedAddress;
}

export interface StayFilter extends TimeRange, Partial<BedAddress> {
  /** Null is every ward. */
  wards: string[] | null;
  /** Continue after the stay with this time of discharge and key. */
  after?: [number, string];
  limit: number;
}

/** The stays that beds had before their present ones. */
@Injectable()
export class StayStore {
  constructor(private readonly database: Database) {}

  write(record: StayRecord | Forwarding, at: number): void {
    const dischargedAt = 'movedTo' in record ? null : record.dischargedAt;
    const sql = 'INSERT OR REPLACE INTO stays VALUES (?, ?, ?, ?, ?, ?)';
    this.database.run(
      sql,
      placeKey(record),
      record.ward,
      record.bed,
      dischargedAt,
      at,
      JSON.stringify(record),
    );
  }

  find(stay: StayAddress): StayRecord | Forwarding | undefined {
    return this.database.records<StayRecord | Forwarding>(
      'SELECT record FROM stays WHERE key = ?',
      placeKey(stay),
    )[0];
  }

  /** Those that were discharged within the range. */
  list(filter: StayFilter): StayRecord[] {
    const { from, to, ward = null, bed = null, wards, after = [null, null], limit } = filter;
    const sql = `SELECT record FROM stays
                 WHERE discharged_at >= ?1 AND discharged_at < ?2 AND (?3 IS NULL OR ward = ?3) AND (?4 IS NULL OR bed = ?4)
                 AND (?5 IS NULL OR ward IN (SELECT value FROM json_each(?5)))
                 AND (?6 IS NULL OR (discharged_at, key) ${filter.order === 'desc' ? '<' : '>'} (?6, ?7))
                 ORDER BY discharged_at ${direction(filter)}, key ${direction(filter)} LIMIT ?8`;
    return this.database.records(sql, from, to, ward, bed, wards && JSON.stringify(wards), ...after, limit);
  }
}
