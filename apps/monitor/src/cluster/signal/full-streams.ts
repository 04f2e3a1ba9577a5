import { Injectable, Logger } from '@nestjs/common';
import { PeriodicTask } from '../../common/periodic-task';
import { Nats } from '../nats/nats';

const FULL_SHARE = 0.98;
const SIGNAL_STREAM = /^WARDBEAT_[A-Z]+_\d+$/;

/** NATS makes room in a full stream without a word, so this warns of it each hour. */
@Injectable()
export class FullStreams extends PeriodicTask {
  protected override readonly intervalMs = 3_600_000;

  constructor(private readonly nats: Nats) {
    super();
  }

  protected async run(): Promise<void> {
    const full: string[] = [];
    for await (const { config, state } of this.nats.manager.streams.list()) {
      const isFull = config.max_bytes > 0 && state.bytes > FULL_SHARE * config.max_bytes;
      if (isFull && SIGNAL_STREAM.test(config.name)) full.push(config.name);
    }
    if (full.length > 0)
      Logger.warn(
        `${full.join(', ')} reached their share of retention.maxMegabytes, and delete early`,
        'store',
      );
  }
}
