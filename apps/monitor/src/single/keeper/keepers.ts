import { join } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import type { BeatShape } from '@wardbeat/protocol';
import type { ShardSite } from '../../analysis/shard-site';
import { newInfluxTally } from '../../common/influx-tally';
import { outputSettings } from '../../settings/output-settings';
import { SETTINGS, type Settings } from '../../settings/schema';
import { workerCount } from '../../settings/workers';
import { LiveSignal } from '../../signal/live-signal';
import { partitionOfStay } from '../../signal/partition-of';
import type { SignalHome } from '../../signal/signal-home';
import type { Expiry } from '../../store/oldest-rows';
import type { Segment, Stay } from '../../store/segments/segment';
import { SignalFiles } from '../../store/signal-files';
import { ChangeWriter } from '../../ward/journal/change-writer';
import { KeeperLink } from './keeper-link';
import type { KeeperPlan, WorkerPlan } from './keeper-messages';
import { SignalKeeper } from './signal-keeper';

/** A single machine's partitions: each has a shard, a keeper and a file. */
@Injectable()
export class Keepers implements SignalHome {
  readonly sources = [];
  readonly logs = [];
  readonly influxTally = newInfluxTally();
  private readonly paths: string[];
  private readonly links: (KeeperLink | undefined)[] = [];

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly files: SignalFiles,
    private readonly live: LiveSignal,
    private readonly writer: ChangeWriter,
  ) {
    this.paths = files.all.flatMap(({ isLive, tables }) => (isLive ? tables.file.path : []));
    live.interest$.subscribe((interest) => {
      for (const link of this.links) void link?.ask({ type: 'watch', interest });
    });
  }

  /** Where the shards are to run, by partition. Call it once. */
  sites(): ShardSite[] {
    if (workerCount(this.settings) === 0) return [new SignalKeeper(this.plan(0))];
    const { profiles, logLevel } = this.settings;
    return this.paths.map((_, partition) => ({
      thread: () => {
        const data: WorkerPlan = { ...this.plan(partition), profiles, logLevel };
        return { script: join(__dirname, 'worker.js'), data, ports: [data.port] };
      },
    }));
  }

  async latestShapes(stay: Stay): Promise<BeatShape[] | undefined> {
    return this.linkOf(stay)?.ask({ type: 'shapes', stay });
  }

  async write(segment: Segment): Promise<void> {
    await this.linkOf(segment)?.ask({ type: 'write', segment });
  }

  async deleteOldest(partition: number, expiry: Expiry): Promise<number> {
    return (await this.links[partition]?.ask<number>({ type: 'delete', expiry })) ?? 0;
  }

  backUp(path: string): Promise<void> {
    return this.files.backUp(path);
  }

  get areRunning(): boolean {
    return this.links.some((link) => link?.isOpen);
  }

  private linkOf(stay: Stay): KeeperLink | undefined {
    return this.links[partitionOfStay(stay, this.paths.length)];
  }

  private plan(partition: number): KeeperPlan {
    const link = new KeeperLink(({ message, lostSegments }) =>
      this.writer.noteFailure(message, lostSegments),
    );
    this.links[partition] = link;
    void link.ask({ type: 'watch', interest: this.live.interest$.value });
    const influx = outputSettings(this.settings, this.settings.influx);
    return { path: this.paths[partition], influx, tally: this.influxTally, port: link.keepersPort };
  }
}
