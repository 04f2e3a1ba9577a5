import { setTimeout as sleep } from 'node:timers/promises';
import type { MsgRequest, StoredMsg } from '@nats-io/jetstream';
import { ServiceUnavailableException } from '@nestjs/common';
import { RETRY_MS } from '../nats/keep-trying';
import type { Nats } from '../nats/nats';

/** Long enough for NATS to elect a stream's leader. */
const PATIENCE_MS = 12_000;

export type Get = (
  request: { last_by_subj: string } | { seq: number; next_by_subj?: string },
) => Promise<StoredMsg | null>;

/**
 * Reads single messages from a stream's leader, and so sees all that was confirmed. A consumer would be quicker
 * over many, but each one has to be agreed on by all servers, and a takeover reads hundreds of series at once.
 */
export function getterOf({ manager, connection }: Nats, stream: string): Get {
  return async (request) => {
    const deadlineMs = performance.now() + PATIENCE_MS;
    for (;;) {
      try {
        return await manager.streams.getMessage(stream, request as MsgRequest);
      } catch (error) {
        if (performance.now() > deadlineMs || connection.isClosed())
          throw new ServiceUnavailableException(
            `NATS does not answer for ${stream}: ${(error as Error).message}`,
          );
        await sleep(RETRY_MS);
      }
    }
  };
}
