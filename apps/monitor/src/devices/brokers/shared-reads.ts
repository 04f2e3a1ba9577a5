import { Socket, type SocketConstructorOpts } from 'node:net';
import type { Duplex } from 'node:stream';

const buffer = Buffer.allocUnsafeSlow(64 * 1024);

/**
 * Gives a socket that takes over the connection and reads into one buffer that all share, or null if that cannot be
 * done now. `onBytes` must copy what it keeps. The old socket stays open, so that its server still counts it.
 *
 * Node otherwise allocates 64 kB for each read, which for a frame of 200 bytes costs more than the read does. It has
 * `onread` against that, but not for the sockets that a server makes, so this moves the handle to a new one.
 */
export function withSharedReads(old: Duplex, onBytes: (bytes: Buffer) => void): Socket | null {
  const owner = old as Duplex & { _handle?: { useUserBuffer?: unknown } | null };
  const handle = owner._handle;
  const isPlain = old.constructor === Socket && typeof handle?.useUserBuffer === 'function';
  const isIdle =
    old.readable && old.writable && !old.isPaused() && old.readableLength + old.writableLength === 0;
  if (!isPlain || !isIdle) return null;
  owner._handle = null;
  const callback = (length: number): boolean => {
    onBytes(buffer.subarray(0, length));
    return true;
  };
  return new Socket({ handle, allowHalfOpen: true, onread: { buffer, callback } } as SocketConstructorOpts);
}
