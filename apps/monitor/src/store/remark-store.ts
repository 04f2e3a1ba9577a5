import { Injectable } from '@nestjs/common';
import type { Correction, SavedStrip } from '@wardbeat/protocol';
import { Database } from './database';
import { type Stay, stayKey } from './segments/segment';

interface RemarkKinds {
  /** Its signal is packed as a segment's is, the waveform in base64. */
  strip: { record: SavedStrip; content: { waveform: string; beats: string } };
  /** The time of its first beat, and the step to each further one. */
  correction: { record: Correction; content: number[] };
}

export type RemarkKind = keyof RemarkKinds;

/** What a reviewer added to a stay: a short `record` to list, and its bulky `content`. */
export type StoredRemark<Kind extends RemarkKind = RemarkKind> = {
  [Each in Kind]: { kind: Each } & RemarkKinds[Each];
}[Kind];

export function timesIn({ content }: Pick<StoredRemark<'correction'>, 'content'>): number[] {
  let t = 0;
  return content.map((stepMs) => (t += stepMs));
}

/** Saved strips and corrections. They go by a stay's key, and so follow the patient. */
@Injectable()
export class RemarkStore {
  constructor(private readonly database: Database) {}

  write(stay: Stay, { kind, record, content }: StoredRemark, at: number): void {
    const sql = 'INSERT OR IGNORE INTO remarks VALUES (?, ?, ?, ?, ?, ?)';
    this.database.run(
      sql,
      stayKey(stay),
      kind,
      record.id,
      at,
      JSON.stringify(record),
      JSON.stringify(content),
    );
  }

  delete(stay: Stay, kind: RemarkKind, id: string): void {
    this.database.run('DELETE FROM remarks WHERE stay = ? AND kind = ? AND id = ?', stayKey(stay), kind, id);
  }

  /** In the order in which they were made. */
  list<Kind extends RemarkKind>(stay: Stay, kind: Kind): RemarkKinds[Kind]['record'][] {
    return this.database.records(
      'SELECT record FROM remarks WHERE stay = ? AND kind = ? ORDER BY rowid',
      stayKey(stay),
      kind,
    );
  }

  find<Kind extends RemarkKind>(stay: Stay, kind: Kind, id: string): StoredRemark<Kind> | undefined {
    const sql = 'SELECT record, content FROM remarks WHERE stay = ? AND kind = ? AND id = ?';
    const [row] = this.database.all<{ record: string; content: string }>(sql, stayKey(stay), kind, id);
    return (
      row &&
      ({ kind, record: JSON.parse(row.record), content: JSON.parse(row.content) } as StoredRemark<Kind>)
    );
  }
}
