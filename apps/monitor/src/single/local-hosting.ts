import { Injectable, Logger } from '@nestjs/common';
import type { BedAddress } from '@wardbeat/protocol';
import { BedHost } from '../analysis/bed-host';
import { HostServices } from '../analysis/host-services';
import type { Hosting } from '../analysis/hosting';
import { TICK_MS } from '../analysis/messages';
import { LiveSignal } from '../signal/live-signal';
import type { JournalEntry } from '../ward/journal/entries';
import { Journal } from '../ward/journal/journal';
import { Keepers } from './keeper/keepers';

/** One host for every bed, on the machine's clock. */
@Injectable()
export class LocalHosting implements Hosting {
  private readonly host: BedHost;
  private ticker?: NodeJS.Timeout;
  private lastAppend = Promise.resolve();

  constructor(
    services: HostServices,
    private readonly journal: Journal,
    private readonly keepers: Keepers,
    live: LiveSignal,
  ) {
    this.host = new BedHost(services, {
      covers: () => true,
      nowMs: () => Date.now(),
      pastOf: async () => ({}),
      review: (report, record) => {
        record(report);
        live.tellReadings(report.readings);
        for (const segment of report.segments) live.tellSegment(segment);
      },
      append: (entries) => this.append(entries),
    });
  }

  get bedCount(): number {
    return this.host.bedCount;
  }

  async start(): Promise<void> {
    await this.host.startShards(this.keepers.sites());
    await this.host.startBeds();
    this.ticker = setInterval(() => this.host.tick(Date.now()), TICK_MS);
  }

  async stop(): Promise<void> {
    clearInterval(this.ticker);
    await this.host.stop();
    await this.lastAppend;
  }

  lagMs(nowMs: number): number {
    return this.host.lagMs(nowMs);
  }

  forward(address: BedAddress, topic: string, payload: Uint8Array, arrivalMs: number): boolean {
    return this.host.forward(address, topic, payload, arrivalMs);
  }

  startNewBed(address: BedAddress, at: number): void {
    this.host.startNewBed(address, at);
  }

  private append(entries: JournalEntry[]): void {
    this.lastAppend = this.journal
      .append(...entries)
      .catch((error: Error) => Logger.error(`Results were not journalled: ${error.stack}`, 'analysis'));
  }
}
