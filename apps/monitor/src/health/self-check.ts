import { performance } from 'node:perf_hooks';
import { Injectable, Logger } from '@nestjs/common';
import { SYSTEM_BED } from '@wardbeat/protocol';
import { Hosting } from '../analysis/hosting';
import { RejectedFrameLog } from '../analysis/rejected-frame-log';
import { PeriodicTask } from '../common/periodic-task';
import { AlarmBook } from '../ward/alarms/alarm-book';
import { technicalEvent } from '../ward/alarms/technical-event';
import { ChangeWriter } from '../ward/journal/change-writer';
import { Journal } from '../ward/journal/journal';
import { Leadership, type SystemAlarm } from '../ward/journal/leadership';
import { OutputWatch } from './output-watch';

const MAX_LAG_MS = 2000;
/** A main thread with no idle time is leaving frames unread in the network, where their delay cannot be seen. */
const MAX_BUSY_SHARE = 0.98;
/** A burst, such as a ward reconnecting, may take this long to work off. */
const OVERLOAD_AFTER_MS = 5000;
const CLEAR_AFTER_MS = 5000;

/** Raises the alarms about the monitor itself: its store fails, it cannot keep up, or an output is down. */
@Injectable()
export class SelfCheck extends PeriodicTask {
  private readonly logger = new Logger('health');
  private readonly lastTroubleMs = { storage: -Infinity, overload: -Infinity, 'output-down': -Infinity };
  private loopUse = performance.eventLoopUtilization();
  private behindSinceMs: number | null = null;
  private shedFrames = 0;

  constructor(
    private readonly writer: ChangeWriter,
    private readonly hosting: Hosting,
    private readonly rejected: RejectedFrameLog,
    private readonly alarms: AlarmBook,
    private readonly journal: Journal,
    private readonly leadership: Leadership,
    private readonly outputs: OutputWatch,
  ) {
    super();
  }

  isRaised(kind: SystemAlarm): boolean {
    return this.alarms.ofBed(SYSTEM_BED).open.some((alarm) => alarm.kind === kind);
  }

  protected async run(nowMs: number): Promise<void> {
    this.writer.saveUnsaved();
    const own = { storage: this.storageTrouble(), overload: this.loadTrouble(nowMs) };
    const outputDown = this.outputs.trouble(nowMs, this.isRaised('output-down'));
    const shared = this.leadership.shareTroubles({ ...own, 'output-down': outputDown });
    await this.update('storage', shared.storage, nowMs);
    await this.update('overload', shared.overload, nowMs);
    // Only the leader knows of the webhook.
    await this.updateOutputDown(outputDown ?? shared['output-down'], nowMs);
  }

  /** An alarm about InfluxDB, perhaps acknowledged long ago, must not cover for the webhook. */
  private async updateOutputDown(trouble: string | undefined, at: number): Promise<void> {
    const open = this.alarms.ofBed(SYSTEM_BED).open.find(({ kind }) => kind === 'output-down');
    const isNews = open && trouble?.includes('webhook') && !open.reason.includes('webhook');
    if (isNews) this.lastTroubleMs['output-down'] = -Infinity;
    await this.update('output-down', isNews ? undefined : trouble, at);
  }

  private storageTrouble(): string | undefined {
    if (!this.writer.failedWithin(CLEAR_AFTER_MS)) return undefined;
    return `Waveform and beats are not being stored: ${this.writer.lastFailure?.message}`;
  }

  private loadTrouble(nowMs: number): string | undefined {
    const { utilization } = performance.eventLoopUtilization(this.loopUse);
    this.loopUse = performance.eventLoopUtilization();
    const lagMs = this.hosting.lagMs(nowMs);
    const behind = lagMs > MAX_LAG_MS || utilization > MAX_BUSY_SHARE;
    this.behindSinceMs = behind ? (this.behindSinceMs ?? nowMs) : null;

    const shedBefore = this.shedFrames;
    this.shedFrames = this.rejected.totals.get('overload') ?? 0;
    if (this.shedFrames > shedBefore)
      return 'The monitor cannot keep up, and is dropping the frames of some beds';
    if (nowMs - (this.behindSinceMs ?? nowMs) < OVERLOAD_AFTER_MS) return undefined;
    return lagMs > MAX_LAG_MS
      ? `The analysis is ${Math.round(lagMs / 1000)} s behind, and alarms are as late`
      : 'Frames come in faster than the monitor can read them, and alarms may be late';
  }

  private async update(kind: SystemAlarm, trouble: string | undefined, at: number): Promise<void> {
    if (trouble) this.lastTroubleMs[kind] = at;
    const wanted = at - this.lastTroubleMs[kind] < CLEAR_AFTER_MS;
    if (wanted === this.isRaised(kind) || !this.leadership.isLeader()) return;
    const reason = trouble ?? `The ${kind} trouble is over`;
    this.logger.warn(reason);
    const event = technicalEvent({ kind, state: wanted ? 'raised' : 'cleared', t: at, reason });
    await this.journal.append({ type: 'condition', ...SYSTEM_BED, stay: 0, event, at });
  }
}
