import type { IncomingMessage } from 'node:http';
import { ForbiddenException } from '@nestjs/common';
import { isLoopback } from './exposure';
import type { Gatekeeper, Principal } from './principal';
import { demandSameOrigin } from './same-origin';

const LOCAL_ADMIN: Principal = {
  name: 'local',
  role: 'admin',
  wards: null,
  loggedIn: false,
  isRevoked: () => false,
};

/** A name or an address, an IPv6 one in brackets, and perhaps a port. */
const HOST_HEADER = /^(?:\[(.+)\]|([^:]+))(?::\d+)?$/;
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-real-ip'];

/** For a monitor on loopback: whoever is on this machine is an admin, and nobody else is let in. */
export class LocalGatekeeper implements Gatekeeper {
  screen(request: IncomingMessage): void {
    demandLocal(request);
    demandSameOrigin(request);
  }

  async identify(): Promise<Principal> {
    return LOCAL_ADMIN;
  }
}

export function demandLocal({ headers, socket }: IncomingMessage): void {
  // Any site can point its own name at 127.0.0.1, and only Host then tells.
  const [, bracketed, plain = ''] = HOST_HEADER.exec(headers.host?.toLowerCase() ?? '') ?? [];
  const isLocal = isLoopback(bracketed ?? plain) && isLoopback(socket.remoteAddress ?? '');
  if (!isLocal || PROXY_HEADERS.some((name) => name in headers)) {
    throw new ForbiddenException(
      'Without logins, the Host must be localhost or a loopback address. Behind a proxy, set access.required.',
    );
  }
}
