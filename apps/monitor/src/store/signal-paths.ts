import { existsSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Logger } from '@nestjs/common';

export function signalPath(storePath: string, partition: number): string {
  return `${storePath}.signal-${partition}`;
}

/** Makes room for another file, and loses nothing. The log goes first: alone, it would pass for damage. */
export function setAside(path: string): void {
  if (!existsSync(path)) return;
  const keptPath = join(dirname(path), `set-aside-${Date.now()}-${basename(path)}`);
  for (const suffix of ['-wal', '-shm', ''])
    if (existsSync(path + suffix)) renameSync(path + suffix, keptPath + suffix);
  Logger.warn(
    `${path} was not part of this store. It is no longer used, and is kept as ${keptPath}`,
    'store',
  );
}
