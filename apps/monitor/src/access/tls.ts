import { readFileSync } from 'node:fs';
import type { Server } from 'node:net';
import { createSecureContext, Server as TlsServer } from 'node:tls';
import { Logger } from '@nestjs/common';
import { InputError } from '@wardbeat/protocol';
import type { TlsFiles } from '../settings/access-settings';
import type { Settings } from '../settings/schema';
import { type Door, isLoopback } from './exposure';
import { followFile } from './follow-file';

type Pems = Partial<Record<'ca' | 'cert' | 'key', Buffer>>;

/** Reads those PEM files of a section of the settings that are set, and checks that they fit together. */
export function readPems(section: string, paths: Partial<TlsFiles> & { ca?: string }): Pems {
  const pems: Pems = {};
  try {
    for (const name of ['ca', 'cert', 'key'] as const)
      if (paths[name]) pems[name] = readFileSync(paths[name]);
    createSecureContext(pems);
    return pems;
  } catch (error) {
    throw new InputError(
      `The setting ${section} must name PEM files, and a key its certificate: ${(error as Error).message}`,
    );
  }
}

/** What a server needs for TLS; undefined when it has none. */
export function serverPems(door: Door, { tls }: Settings[Door]): Pems | undefined {
  return tls && readPems(`${door}.tls`, tls);
}

/** Gives a server each renewed certificate, so that no bed goes unwatched for a restart. */
export function followCertificate(server: Server, door: Door, { host, tls }: Settings[Door]): void {
  if (tls && server instanceof TlsServer) {
    const renew = (): void => server.setSecureContext(readPems(`${door}.tls`, tls));
    for (const path of new Set([tls.cert, tls.key])) server.once('close', followFile(path, renew));
  } else if (!isLoopback(host)) {
    Logger.warn(`Without ${door}.tls, passwords and ECGs cross the network unencrypted`, 'access');
  }
}
