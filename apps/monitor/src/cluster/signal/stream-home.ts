import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import type { BeatShape } from '@wardbeat/protocol';
import { from, lastValueFrom, mergeMap } from 'rxjs';
import { newInfluxTally } from '../../common/influx-tally';
import { PeriodicTask } from '../../common/periodic-task';
import { SETTINGS, type Settings } from '../../settings/schema';
import { mergeRows } from '../../signal/merge-rows';
import type { SignalHome } from '../../signal/signal-home';
import { type Stay, stayOf } from '../../store/segments/segment';
import { SignalFiles } from '../../store/signal-files';
import type { Memory, Row, Series, SignalSource } from '../../store/signal-source';
import type { TimeRange } from '../../store/time-range';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Outbox } from '../journal/outbox';
import { Replica } from '../journal/replica';
import { Membership } from '../leases/membership';
import { Nats } from '../nats/nats';
import { partitionOf } from '../nats/subjects';
import { copyStreams, copyStrips } from './copy-streams';
import { getterOf } from './get-message';
import { askOwner } from './partition-writer';
import { SeriesReader } from './series-reader';
import { latePlaceOf, placeOf, streamOf } from './signal-streams';
import { unpackMemory } from './stay-writer';
import { StreamLog } from './stream-log';
import { StreamStrips } from './stream-strips';

const FLUSHES_AT_ONCE = 64;

/** A cluster's signal, which lies in JetStream. Any instance reads any stay. */
@Injectable()
export class StreamHome extends PeriodicTask implements SignalHome, SignalSource {
  readonly sources = [this];
  readonly logs: StreamLog[];
  readonly strips: StreamStrips;
  readonly influxTally = newInfluxTally();
  private readonly partitions: number;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly nats: Nats,
    private readonly files: SignalFiles,
    private readonly beds: BedRegistry,
    private readonly replica: Replica,
    membership: Membership,
    { sender }: Outbox,
  ) {
    super();
    this.partitions = settings.cluster.partitions;
    const holds = (partition: number): boolean =>
      membership.isCurrent && replica.roster.leases[partition].owner === sender;
    this.logs = Array.from(
      { length: this.partitions },
      (_, partition) =>
        new StreamLog(nats, streamOf('events', partition), replica.clusterId, () => holds(partition)),
    );
    this.strips = new StreamStrips(nats, this.partitions, (alarm) =>
      holds(partitionOf(alarm, this.partitions)),
    );
  }

  async *rows(stay: Stay, series: Series, range: TimeRange): AsyncGenerator<Row> {
    await this.flush(stay);
    const place = placeOf(stay, series, this.partitions);
    const get = getterOf(this.nats, place.stream);
    const inOrder = new SeriesReader(get, place.subject).rows(range);
    const late = new SeriesReader(get, latePlaceOf(place).subject).sortedRows(range);
    yield* mergeRows([inOrder, late], series, range);
  }

  async memory(stay: Stay): Promise<Memory | undefined> {
    const { stream, subject } = placeOf(stay, 'snapshots', this.partitions);
    const message = await getterOf(this.nats, stream)({ last_by_subj: subject });
    return message ? unpackMemory(message.data) : undefined;
  }

  latestShapes(stay: Stay): Promise<BeatShape[] | undefined> {
    return this.askOwnerOf(stay, 'shapes');
  }

  /** No file is live in a cluster, and NATS applies the retention to the streams. */
  async deleteOldest(): Promise<number> {
    return 0;
  }

  async backUp(path: string): Promise<void> {
    const untilMs = Date.now();
    const flushes = from(this.beds.all()).pipe(mergeMap((stay) => this.flush(stay), FLUSHES_AT_ONCE));
    const folder = `${path}.parts`;
    const paths = this.logs.map((_, partition) => join(folder, String(partition)));
    await mkdir(folder);
    try {
      await this.files.backUp(path);
      await lastValueFrom(flushes, { defaultValue: undefined });
      for (const [partition, part] of paths.entries()) await copyStreams(this.nats, partition, untilMs, part);
      await copyStrips(this.nats, this.partitions, path);
      await this.files.addToBackup(path, paths);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  protected async run(): Promise<void> {
    if (this.settings.influx.url) await Promise.all(this.logs.map((log) => log.refresh()));
  }

  /** A reader gets all that was told live, though the owner gathers it for some seconds. */
  private async flush(stay: Stay): Promise<void> {
    await this.askOwnerOf(stay, 'flush');
  }

  private async askOwnerOf<Answer>(stay: Stay, type: 'flush' | 'shapes'): Promise<Answer | undefined> {
    const partition = partitionOf(stay, this.partitions);
    if (this.replica.roster.leases[partition].owner === null) return undefined;
    return askOwner<Answer>(this.nats, partition, { type, stay: stayOf(stay) });
  }
}
