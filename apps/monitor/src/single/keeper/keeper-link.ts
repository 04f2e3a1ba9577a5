import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { KeeperMessage, KeeperRequest, WriteFailure } from './keeper-messages';

/** The main thread's end of one keeper, for as long as that runs. */
export class KeeperLink {
  isOpen = true;
  readonly keepersPort: MessagePort;
  private readonly port: MessagePort;
  private readonly asking: ((value: unknown) => void)[] = [];

  constructor(onFailure: (failure: WriteFailure) => void) {
    const { port1, port2 } = new MessageChannel();
    [this.port, this.keepersPort] = [port1, port2];
    this.port.on('message', (message: KeeperMessage) => {
      if (message.type === 'answer') this.asking.shift()?.(message.value);
      else onFailure(message);
    });
    this.port.on('close', () => {
      this.isOpen = false;
      for (const resolve of this.asking.splice(0)) resolve(undefined);
    });
  }

  /** A keeper that has stopped answers nothing. */
  async ask<Answer>(request: KeeperRequest): Promise<Answer | undefined> {
    if (!this.isOpen) return undefined;
    this.port.postMessage(request);
    return new Promise((resolve) => this.asking.push(resolve as (value: unknown) => void));
  }
}
