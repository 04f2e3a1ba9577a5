import { basename, dirname, join } from 'node:path';
import { InputError } from '@wardbeat/protocol';

/** The name of every other file of the store begins with this one. */
export const STORE_FILE = 'wardbeat.db';
export const BACKUP_FOLDER = 'backups';

/** Whether SQLite failed because of what the file holds, and not for want of space or rights. */
export function isDamage(error: unknown): error is Error {
  return /^SQLITE_(CORRUPT|NOTADB)/.test((error as { code?: string }).code ?? '');
}

export function damageMessage(path: string, cause: string): string {
  const name = basename(path);
  const withoutBackup =
    name === STORE_FILE
      ? "Without a backup the monitor then starts empty, or in a cluster copies another instance's store."
      : `Or move only ${name}* away, which keeps beds and alarms, and gives up the waveform and beats in it.`;
  return (
    `The store ${path} is damaged: ${cause}. With the monitor stopped, move ${STORE_FILE}* to another folder, ` +
    `and put a backup from ${join(dirname(path), BACKUP_FOLDER)} in its place as ${STORE_FILE}. ${withoutBackup}`
  );
}

export function cannotOpen(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  return new InputError(`Cannot open the store ${path}: ${(error as Error).message}`);
}
