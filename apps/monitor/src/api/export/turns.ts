import { Injectable } from '@nestjs/common';
import { setTimeout as sleep } from 'node:timers/promises';

const WORK_MS = 6;
const REST_MS = 2;

/**
 * Exports share their thread with the alarms, so together they give way every few milliseconds. They rest
 * rather than just yield, because a thread that is never idle raises the `overload` alarm.
 */
@Injectable()
export class Turns {
  private turnEndsAt = 0;
  private rest?: Promise<void>;

  async *pace<Item>(items: Iterable<Item> | AsyncIterable<Item>): AsyncIterable<Item> {
    for await (const item of items) {
      yield item;
      if (performance.now() >= this.turnEndsAt) await (this.rest ??= this.takeRest());
    }
  }

  private async takeRest(): Promise<void> {
    await sleep(REST_MS);
    this.rest = undefined;
    this.turnEndsAt = performance.now() + WORK_MS;
  }
}
