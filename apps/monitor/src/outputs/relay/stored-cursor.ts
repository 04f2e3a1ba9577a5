import type { SqliteFile } from '../../store/sqlite-file';
import type { Cursor } from './relay';

export function savedPosition(file: SqliteFile, name: string): number | undefined {
  return file.all<{ position: number }>('SELECT position FROM output_cursors WHERE name = ?', name)[0]
    ?.position;
}

/**
 * A cursor in a file of the store, so that a restart carries on from there. One that is new starts at `initial`.
 * One past `end` is pulled back: it counted alarms that never reached a full disk, and their numbers will be given
 * out again.
 */
export function storedCursor(
  file: SqliteFile,
  name: string,
  { initial, end }: { initial: number; end: number },
  attempt: (work: () => void) => void,
): Cursor {
  let current: number;
  const set = (position: number): void => {
    current = position;
    attempt(() => file.run('INSERT OR REPLACE INTO output_cursors VALUES (?, ?)', name, position));
  };
  set(Math.min(savedPosition(file, name) ?? initial, end));
  return { get: () => current, set };
}
