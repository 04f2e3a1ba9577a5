/* Rows are stored in the order of time, so the oldest are the first, and need no index. */
import type { SqliteFile } from './sqlite-file';

/** Small enough that an alarm never waits long behind a deletion. */
const ROWS_PER_STEP = 500;

export interface Expiry {
  table: string;
  storedBefore: number;
  condition?: string;
}

/** Infinity when the table is empty. */
export function oldestStoredAt(file: SqliteFile, expiry: Omit<Expiry, 'storedBefore'>): number {
  const [first] = file.all<{ at: number }>(`SELECT stored_at AS at ${oldestOf(expiry)} LIMIT 1`);
  return first?.at ?? Infinity;
}

/** Deletes some of the expired rows, and gives their number. */
export function deleteOldest(file: SqliteFile, expiry: Expiry): number {
  const sql = `DELETE FROM ${expiry.table}
               WHERE rowid IN (SELECT rowid ${oldestOf(expiry)} LIMIT ?) AND stored_at < ?`;
  return file.run(sql, ROWS_PER_STEP, expiry.storedBefore);
}

function oldestOf({ table, condition = 'TRUE' }: Omit<Expiry, 'storedBefore'>): string {
  return `FROM ${table} WHERE ${condition} ORDER BY rowid`;
}
