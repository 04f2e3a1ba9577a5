import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { type BedAddress, bedKey } from '@wardbeat/protocol';
import { Subscription } from 'rxjs';
import { partitionOfStay } from '../signal/partition-of';
import { type Stay, stayOf } from '../store/segments/segment';
import type { WaveformRun } from '../store/segments/waveform-codec';
import type { BedRecord, CareScope } from '../store/ward-store';
import type { BedAction, JournalEntry, RemarkEntry } from '../ward/journal/entries';
import { FailureStreak } from './failure-streak';
import type { HostDuty } from './host-duty';
import type { HostServices } from './host-services';
import type { BedStart, ShardReport, SignalQuestion } from './messages';
import { ShardLink, type ShardListener } from './shard-link';
import type { ShardSite } from './shard-site';

/** Short segments make a livelier trace, and long ones cost less. */
const LONG_SEGMENTS_ABOVE_BEDS = 250;

/** As a shard's backlog grows from the first to the second, it sheds from none to all of its beds. */
const SHED_FROM_BYTES = 32 * 2 ** 20;
const SHED_ALL_BYTES = 64 * 2 ** 20;
/** Multiples of the golden ratio spread evenly from 0 to 1, however many beds there are. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** The bed that a patient left stores its last signal and snapshot within this. Frames wait meanwhile. */
const HANDOVER_MS = 1000;

interface HostedBed extends Stay {
  readonly run: number;
  readonly shard: ShardLink;
  readonly shedAboveBytes: number;
  /** Its messages, while its past is being read. */
  waiting: Parameters<ShardLink['forward']>[] | null;
}

type Past = Pick<BedStart, 'history' | 'snapshot' | 'replayUntilMs'>;

/** Why a bed is started again. */
interface ThreadFailure {
  readonly message: string;
  /** Any of the thread's snapshots may be the cause. */
  readonly keepsFailing: boolean;
}

/** Runs the monitored beds of its duty on shards, and makes journal entries of the ward's part in what they report. */
export class BedHost implements ShardListener {
  private readonly hosted = new Map<string, HostedBed>();
  private readonly logger = new Logger('analysis');
  private readonly following = new Subscription();
  private readonly threadFailures = new Map<ShardLink, FailureStreak>();
  private readonly starting = new Set<Promise<void>>();
  private shards: ShardLink[] = [];
  private runs = 0;

  constructor(
    private readonly services: HostServices,
    private readonly duty: HostDuty,
  ) {}

  async startShards(sites: ShardSite[]): Promise<void> {
    this.shards = sites.map((site) => new ShardLink(site, this.services.settings.profiles, this));
    await Promise.all(this.shards.map(({ ready }) => ready));
  }

  /** Resolves when those that are monitored now are running. */
  async startBeds(): Promise<void> {
    const { beds, bus } = this.services;
    for (const record of beds.all()) this.follow(record);
    this.following.add(bus.beds$.subscribe(({ record, action }) => this.follow(record, action)));
    this.following.add(bus.care$.subscribe((scope) => this.replan(scope)));
    this.following.add(bus.forgotten$.subscribe((stay) => this.forget(stay)));
    this.following.add(bus.remarks$.subscribe((entry) => this.teach(entry)));
    await Promise.all(this.starting);
  }

  /** Analyses and reports all that was forwarded. */
  async stop(): Promise<void> {
    this.following.unsubscribe();
    await Promise.all(this.starting);
    await Promise.all(this.shards.splice(0).map((shard) => shard.close()));
  }

  tick(nowMs: number): void {
    const longSegments = this.hosted.size > LONG_SEGMENTS_ABOVE_BEDS;
    for (const shard of this.shards) shard.send({ type: 'tick', nowMs, longSegments });
  }

  get backlogBytes(): number {
    return this.shards.reduce((sum, shard) => sum + shard.backlogBytes, 0);
  }

  get bedCount(): number {
    return this.hosted.size;
  }

  /** How long the slowest shard has owed an answer. */
  lagMs(nowMs: number): number {
    return Math.max(0, ...this.shards.map((shard) => shard.lagMs(nowMs)));
  }

  /**
   * False when the bed is not being monitored.
   *
   * An overloaded shard drops whole beds, which raise `no-signal`, so that the others keep an unbroken
   * signal. Dropping a few frames of every bed would leave none readable.
   */
  forward(address: BedAddress, topic: string, payload: Uint8Array, arrivalMs: number): boolean {
    const bed = this.hosted.get(bedKey(address));
    if (!bed) return false;
    if (bed.waiting) bed.waiting.push([topic, new Uint8Array(payload), arrivalMs]);
    else if (bed.shard.backlogBytes < bed.shedAboveBytes) bed.shard.forward(topic, payload, arrivalMs);
    else
      this.services.rejected.add({
        topic,
        address,
        cause: 'overload',
        message: 'the monitor is behind',
        count: 1,
      });
    return true;
  }

  startNewBed({ ward, bed }: BedAddress, at: number): void {
    this.launch(this.host({ ward, bed, stay: this.services.beds.stayNumber({ ward, bed }) }), {});
    this.duty.append([{ type: 'bed-seen', ward, bed, at }]);
  }

  onReport(report: ShardReport): void {
    this.duty.review(report, (counting) => this.record(counting));
  }

  onQuestion(question: SignalQuestion): Promise<WaveformRun[]> {
    return this.services.memory.waveform(question);
  }

  onRestart(shard: ShardLink, error: Error): void {
    this.logger.error(`A worker thread failed: ${error.stack}`);
    const streak = this.threadFailures.get(shard) ?? new FailureStreak();
    this.threadFailures.set(shard, streak);
    const failure = { message: error.message, keepsFailing: streak.add(Date.now()) };
    if (failure.keepsFailing)
      this.logger.warn('The thread keeps failing, so its beds start without their snapshots');
    for (const bed of this.hosted.values()) if (bed.shard === shard) this.startBed(bed, failure);
  }

  private record({ readings, devices, conditions, rejections, failures, warnings }: ShardReport): void {
    const at = Date.now();
    const entries: JournalEntry[] = [];
    for (const { ward, bed, stay, signal } of readings)
      if (signal) entries.push({ type: 'leads', ward, bed, stay, signal, at });
    for (const report of devices) entries.push({ type: 'device', ...report, at });
    for (const { run, ...condition } of conditions) {
      if (this.hosted.get(bedKey(condition))?.run === run)
        entries.push({ type: 'condition', ...condition, at });
    }
    if (entries.length > 0) this.duty.append(entries);
    for (const rejection of rejections) this.services.rejected.add(rejection);
    for (const { key, stack } of failures) this.logger.error(`The analysis of ${key} failed: ${stack}`);
    for (const warning of warnings) this.logger.warn(warning);
  }

  private follow(record: BedRecord, action?: BedAction): void {
    const key = bedKey(record);
    const running = this.hosted.get(key);
    const monitored = record.state === 'monitoring' && !record.removed && this.duty.covers(record);
    if (running && (!monitored || running.stay !== record.stay)) {
      running.shard.send({ type: 'stop', key });
      this.hosted.delete(key);
    }
    if (monitored && !this.hosted.has(key)) this.startBed(record);
    if (action === 'relearn') running?.shard.send({ type: 'relearn', key });
  }

  private teach(entry: RemarkEntry): void {
    const key = bedKey(entry.stay);
    const bed = this.hosted.get(key);
    if (bed?.stay !== entry.stay.stay || entry.remark.kind !== 'correction') return;
    const lessons = this.services.memory.lessons(bed, entry.action === 'add' ? entry.remark : undefined);
    bed.shard.send({ type: 'teach', key, lessons });
  }

  private forget(stay: Stay): void {
    if (this.duty.covers(stay)) this.shardOf(stay).send({ type: 'forget', stay });
  }

  private shardOf(stay: Stay): ShardLink {
    return this.shards[partitionOfStay(stay, this.shards.length)];
  }

  private host(stay: Stay): HostedBed {
    const run = ++this.runs;
    const shedAboveBytes = SHED_FROM_BYTES + ((run * GOLDEN_RATIO) % 1) * (SHED_ALL_BYTES - SHED_FROM_BYTES);
    const key = bedKey(stay);
    const waiting = this.hosted.get(key)?.waiting ?? [];
    const hosted = { ...stayOf(stay), run, shard: this.shardOf(stay), shedAboveBytes, waiting };
    this.hosted.set(key, hosted);
    return hosted;
  }

  private startBed(stay: Stay, failure?: ThreadFailure): void {
    const hosted = this.host(stay);
    const starting = this.pastOf(hosted, !failure?.keepsFailing).then((past) => {
      this.starting.delete(starting);
      if (this.hosted.get(bedKey(hosted)) === hosted) this.launch(hosted, past, failure?.message);
    });
    this.starting.add(starting);
  }

  private async pastOf(stay: Stay, withSnapshot: boolean): Promise<Past> {
    const { memory, beds } = this.services;
    const { enteredAt = -Infinity } = beds.find(stay)?.record ?? {};
    const isNewHere = Math.abs(Date.now() - enteredAt) < HANDOVER_MS;
    if (isNewHere) await sleep(HANDOVER_MS);
    const [snapshot, past] = await Promise.all([
      withSnapshot ? memory.snapshot(stay) : undefined,
      this.duty.pastOf(stay),
    ]);
    const endMs = (isNewHere && (await memory.lastSampleAt(stay))) || beds.find(stay)?.lastSampleAt;
    return { snapshot, history: endMs ? { endMs } : undefined, ...past };
  }

  private launch(hosted: HostedBed, past: Past, failure?: string): void {
    const { ward, bed, run, shard, waiting } = hosted;
    const { alarms, beds, care, memory, settings } = this.services;
    const open = alarms
      .ofBed(hosted)
      .open.flatMap(({ kind, onset, latched }) => (latched ? [] : { kind, onset }));
    const plan = { ...care.planOf({ ward, bed }), beatModel: settings.beatModel };
    const nowMs = this.duty.nowMs(hosted);
    const known = { device: beds.find(hosted)?.record.device, lessons: memory.lessons(hosted) };
    shard.send({
      type: 'start',
      start: { ...stayOf(hosted), run, open, ...known, failure, nowMs, ...past, ...plan },
    });
    hosted.waiting = null;
    for (const message of waiting ?? []) shard.forward(...message);
  }

  private replan(scope: CareScope): void {
    for (const [key, { ward, bed, shard }] of this.hosted) {
      if (ward !== scope.ward || bed !== (scope.bed ?? bed)) continue;
      shard.send({ type: 'replan', key, plan: this.services.care.planOf({ ward, bed }) });
    }
  }
}
