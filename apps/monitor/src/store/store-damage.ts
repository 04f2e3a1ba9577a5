import { basename, dirname, join } from 'node:path';

export const BACKUP_FOLDER = 'backups';

/** Whether SQLite failed because of what the file holds, and not for want of space or rights. */
export function isDamage(error: unknown): error is Error {
  return /^SQLITE_(CORRUPT|NOTADB)/.test((error as { code?: string }).code ?? '');
}

export function damageMessage(path: string, cause: string): string {
  const name = basename(path);
  return (
    `The store ${path} is damaged: ${cause}. With the monitor stopped, move ${name} and any ${name}-wal and ` +
    `${name}-shm to another folder, and put a backup from ${join(dirname(path), BACKUP_FOLDER)} in its place ` +
    `as ${name}. Without a backup the monitor then starts empty, or in a cluster copies another instance's store.`
  );
}
