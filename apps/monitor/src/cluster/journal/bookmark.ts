import type { Database } from '../../store/database';
import type { RosterState } from '../leases/roster';

/** How far a store has come in the journal, and the cluster's state there. It commits along with the changes. */
export interface Bookmark {
  clusterId: string;
  position: number;
  roster: RosterState;
  /** How far each output has come. */
  delivered: Record<string, number>;
}

export function readBookmark(database: Database): Bookmark | undefined {
  return database.records<Bookmark>('SELECT record FROM cluster_bookmark')[0];
}

export function writeBookmark(database: Database, bookmark: Bookmark): void {
  database.run('INSERT OR REPLACE INTO cluster_bookmark VALUES (1, ?)', JSON.stringify(bookmark));
}
