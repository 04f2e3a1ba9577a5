import { once } from 'node:events';
import { type AddressInfo, isIPv6, type Server } from 'node:net';
import { InputError } from '@wardbeat/protocol';
import type { Settings } from '../settings/schema';
import type { Door } from './exposure';
import { followCertificate } from './tls';

const LOOPBACK_OF_ANY: Record<string, string> = { '0.0.0.0': '127.0.0.1', '::': '::1' };
/** Room for a whole hospital's devices to reconnect at once. */
const BACKLOG = 4096;

/** Opens a server's port, and gives the URL by which this machine reaches it. */
export async function listen(server: Server, name: Door, settings: Settings[Door]): Promise<string> {
  const { host, port, tls } = settings;
  try {
    await once(server.listen({ host, port, backlog: BACKLOG }), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? `the port is in use. Choose another with --${name}-port` : message;
    throw new InputError(`Cannot listen for ${name.toUpperCase()} on ${host}:${port}: ${cause}.`);
  }
  followCertificate(server, name, settings);
  const reachable = LOOPBACK_OF_ANY[host] ?? host;
  const scheme = tls ? `${name}s` : name;
  return `${scheme}://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${(server.address() as AddressInfo).port}`;
}
