import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { ShardReport } from '../../analysis/messages';
import type { ReportFilter } from '../../analysis/shard-site';
import { influxEventRelay } from '../../outputs/influx/influx-events';
import { InfluxWriter } from '../../outputs/influx/influx-writer';
import { DRAIN_MS, type Relay } from '../../outputs/relay/relay';
import { type Interest, NO_INTEREST, watchedPart } from '../../signal/interest';
import { ShapeBook } from '../../signal/shape-book';
import { SIGNAL_FORMAT } from '../../store/migrations';
import { deleteOldest } from '../../store/oldest-rows';
import { readingOf } from '../../store/segments/segment';
import { SignalTables } from '../../store/signal-tables';
import { SqliteFile } from '../../store/sqlite-file';
import type { KeeperMessage, KeeperPlan, KeeperRequest } from './keeper-messages';

/**
 * The one writer of a partition's file, in the thread of its shard. It stores the signal of each report, feeds
 * InfluxDB from the file, and lets through to the main thread only what is watched. While the file cannot be
 * written, as on a full disk, signal is lost and the analysis goes on.
 */
export class SignalKeeper {
  private readonly tables: SignalTables;
  private readonly port: MessagePort;
  private readonly shapes = new ShapeBook();
  private readonly relay?: Relay<string>;
  private interest: Interest = NO_INTEREST;

  constructor({ path, influx, tally, port }: KeeperPlan) {
    this.tables = new SignalTables(new SqliteFile(path, SIGNAL_FORMAT.migrations));
    this.port = port.on('message', (request: KeeperRequest) => this.answer(request));
    if (!influx) return;
    const writer = new InfluxWriter(influx, tally);
    this.relay = influxEventRelay(influx, this.tables, writer, (work) => this.attempt(work));
    this.relay.start();
  }

  readonly filter: ReportFilter = (report, send) => {
    // A client that was told it is subscribed must get all that follows.
    for (let queued; (queued = receiveMessageOnPort(this.port));)
      this.answer(queued.message as KeeperRequest);
    this.store(report);
    const { segments } = report;
    const readings = segments.map(readingOf);
    const rest = { ...report, segments: watchedPart(segments, this.interest), learned: [], readings };
    if (report.closed) void this.close().then(() => send(rest));
    else send(rest);
  };

  private store({ segments, learned }: Pick<ShardReport, 'segments' | 'learned'>): void {
    if (segments.length + learned.length === 0) return;
    const at = Date.now();
    this.shapes.note(segments);
    this.attempt(() => {
      for (const segment of segments) this.tables.write(segment, at);
      for (const each of learned) this.tables.remember(each, each.snapshot, this.shapes.takeFor(each), at);
    }, segments.length);
  }

  private attempt(work: () => void, lostSegments = 0): void {
    try {
      this.tables.file.transaction(work);
    } catch (error) {
      this.tables.forgetWrites();
      this.tell({ type: 'failure', message: (error as Error).message, lostSegments });
    }
  }

  private answer(request: KeeperRequest): void {
    let value: unknown;
    if (request.type === 'watch') this.interest = request.interest;
    else if (request.type === 'shapes') value = this.shapes.of(request.stay);
    else if (request.type === 'write') this.store({ segments: [request.segment], learned: [] });
    else this.attempt(() => (value = deleteOldest(this.tables.file, request.expiry)));
    this.tell({ type: 'answer', value });
  }

  private tell(message: KeeperMessage): void {
    this.port.postMessage(message);
  }

  private async close(): Promise<void> {
    await this.relay?.stop(DRAIN_MS);
    this.port.close();
    await this.tables.file.close();
  }
}
