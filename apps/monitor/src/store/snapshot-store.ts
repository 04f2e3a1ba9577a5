import { Injectable } from '@nestjs/common';
import type { BeatShape } from '@wardbeat/protocol';
import { Database } from './database';
import { type LiveSnapshot, type Stay, stayKey } from './segments/segment';

/** The latest of what the analysis has learned in each stay that goes on. */
@Injectable()
export class SnapshotStore {
  constructor(private readonly database: Database) {}

  /** The row is replaced, not updated, so that retention finds the oldest first. */
  write(stay: Stay, { takenAt, bytes }: LiveSnapshot, shapes: BeatShape[], at: number): void {
    const sql = 'INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?, ?)';
    this.database.run(sql, stayKey(stay), at, takenAt, JSON.stringify(shapes), bytes);
  }

  delete(stay: Stay): void {
    this.database.run('DELETE FROM snapshots WHERE stay = ?', stayKey(stay));
  }

  find(stay: Stay): LiveSnapshot | undefined {
    const sql = 'SELECT taken_at AS takenAt, data FROM snapshots WHERE stay = ?';
    const [row] = this.database.all<{ takenAt: number; data: ArrayBuffer }>(sql, stayKey(stay));
    return row && { takenAt: row.takenAt, bytes: new Uint8Array(row.data) };
  }

  /** As they were shown when the snapshot was stored. */
  shapes(stay: Stay): BeatShape[] | undefined {
    const sql = 'SELECT shapes AS record FROM snapshots WHERE stay = ?';
    return this.database.records<BeatShape[]>(sql, stayKey(stay))[0];
  }
}
