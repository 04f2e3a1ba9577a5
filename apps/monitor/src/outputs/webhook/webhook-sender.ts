import type { SetAsideFile } from '../set-aside-file';
import { withDeadline } from '../with-deadline';
import { signatureHeaders } from './signature';
import type { WebhookMessage } from './webhook-message';

const ANSWER_TIMEOUT_MS = 10_000;
const PARALLEL_REQUESTS = 8;
const REMEMBERED_IDS = 10_000;

/** The receiver objects to this very message. Any other failure may pass, and is tried again. */
const REFUSING_STATUSES = [400, 413, 422];
const REFUSALS_OF_ALL = 3;

/** Posts signed messages to one address. */
export class WebhookSender {
  /** A receiver that refuses every message empties the queue, and still pages nobody. */
  readonly acceptance = { position: 0, isWaiting: false };
  private refusalsInRow = 0;
  /** So that trying a batch again repeats none of the messages that got through. */
  private readonly settledIds = new Set<string>();

  constructor(
    private readonly url: string,
    private readonly secret: string,
    private readonly setAside: SetAsideFile,
  ) {}

  /** Each queue is sent in its order, and several queues at a time. Rejects if any message must be retried. */
  async send(queues: WebhookMessage[][], stop: AbortSignal): Promise<void> {
    const waiting = [...queues];
    const work = async (): Promise<void> => {
      for (let queue = waiting.shift(); queue; queue = waiting.shift()) {
        for (const message of queue) await this.sendOnce(message, stop);
      }
    };
    const outcomes = await Promise.allSettled(Array.from({ length: PARALLEL_REQUESTS }, work));
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure) throw failure.reason;
  }

  private async sendOnce(message: WebhookMessage, stop: AbortSignal): Promise<void> {
    if (this.settledIds.has(message.id)) return;
    const { ok, status } = await withDeadline(ANSWER_TIMEOUT_MS, stop, (signal) =>
      this.post(message, signal),
    );
    if (REFUSING_STATUSES.includes(status)) {
      await this.setAside.add([message.body], `HTTP ${status}`);
    } else if (!ok) {
      throw new Error(`HTTP ${status}`);
    }
    this.refusalsInRow = ok ? 0 : this.refusalsInRow + 1;
    this.acceptance.position += Number(ok);
    this.acceptance.isWaiting = this.refusalsInRow >= REFUSALS_OF_ALL;
    this.settledIds.add(message.id);
    const [oldestId] = this.settledIds;
    if (this.settledIds.size > REMEMBERED_IDS) this.settledIds.delete(oldestId);
  }

  private async post({ id, body }: WebhookMessage, signal: AbortSignal): Promise<Response> {
    const headers = {
      'content-type': 'application/json',
      ...signatureHeaders(this.secret, id, body, Date.now()),
    };
    // A redirect would take a patient's alarm to an address that nobody configured.
    const response = await fetch(this.url, { method: 'POST', headers, body, signal, redirect: 'manual' });
    await response.body?.cancel();
    return response;
  }
}
