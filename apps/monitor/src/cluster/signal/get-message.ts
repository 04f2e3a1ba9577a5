import { setTimeout as sleep } from 'node:timers/promises';
import type { MsgRequest, StoredMsg } from '@nats-io/jetstream';
import { ServiceUnavailableException } from '@nestjs/common';
import { RETRY_MS } from '../nats/keep-trying';
import type { Nats } from '../nats/nats';

/** A takeover's alarms wait for its reads. With the lease before it, this outlasts an election of NATS. */
const PATIENCE_MS = 4500;

export type Get = (
  request: { last_by_subj: string } | { seq: number; next_by_subj?: string },
) => Promise<StoredMsg | null>;

/**
 * Reads single messages from a stream's leader, and so sees all that was confirmed. A consumer would be quicker
 * over many, but each one has to be agreed on by all servers, and a takeover reads hundreds of series at once.
 */
export function getterOf(nats: Nats, stream: string, patienceMs = PATIENCE_MS): Get {
  return async (request) => {
    const deadlineMs = performance.now() + patienceMs;
    for (;;) {
      try {
        return await nats.manager.streams.getMessage(stream, request as MsgRequest);
      } catch (error) {
        if (performance.now() > deadlineMs || nats.isStopping)
          throw new ServiceUnavailableException(
            `NATS does not answer for ${stream}: ${(error as Error).message}`,
          );
        await sleep(RETRY_MS);
      }
    }
  };
}
