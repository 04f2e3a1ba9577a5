import { hostname } from 'node:os';
import { Inject, Injectable } from '@nestjs/common';
import { bedKey } from '@wardbeat/protocol';
import { PeriodicTask } from '../../common/periodic-task';
import { Metrics } from '../../health/metrics';
import { INFLUX, type InfluxSettings } from '../../settings/output-settings';
import type { BedRecord } from '../../store/ward-store';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { EventBus } from '../../ward/journal/event-bus';
import { Leadership } from '../../ward/journal/leadership';
import { OutageLog } from '../outage-log';
import { InfluxWriter } from './influx-writer';
import { bedPoint, healthPoint } from './points';
import { readHealth } from './read-health';

const HEALTH_INTERVAL_MS = 5000;
/** Each bed is also written unchanged, so that its last point is never older than a query or a retention. */
const CENSUS_INTERVAL_MS = 3_600_000;
/** An hour of health. */
const MAX_UNSENT_HEALTH = 720;

/** Writes the monitor's health and the state of its beds. The store has no log of these, so they wait in memory. */
@Injectable()
export class InfluxStatus extends PeriodicTask {
  private readonly stopping = new AbortController();
  private readonly outages = new OutageLog('influx-status');
  private readonly unsentBeds = new Map<string, string>();
  private unsentHealth: string[] = [];
  private nextHealthMs = 0;
  private nextCensusMs = 0;

  constructor(
    @Inject(INFLUX) private readonly settings: InfluxSettings,
    private readonly writer: InfluxWriter,
    private readonly metrics: Metrics,
    private readonly beds: BedRegistry,
    private readonly leadership: Leadership,
    bus: EventBus,
  ) {
    super();
    bus.beds$.subscribe(({ record }) => this.noteBed(record));
  }

  override onModuleDestroy(): Promise<void> {
    this.stopping.abort();
    return super.onModuleDestroy();
  }

  protected async run(nowMs: number): Promise<void> {
    if (nowMs >= this.nextHealthMs) await this.noteHealth(nowMs);
    if (nowMs >= this.nextCensusMs) {
      this.nextCensusMs = nowMs + CENSUS_INTERVAL_MS;
      for (const record of this.beds.all()) this.noteBed(record);
    }
    try {
      await this.send();
    } catch (error) {
      if (!this.stopping.signal.aborted) this.outages.failed(error as Error);
    }
  }

  private async send(): Promise<void> {
    const beds = [...this.unsentBeds];
    const lines = [...this.unsentHealth, ...beds.map(([, line]) => line)];
    if (lines.length === 0) return;
    await this.writer.write(lines, this.stopping.signal);
    this.outages.succeeded();
    this.unsentHealth = [];
    for (const [key, line] of beds) if (this.unsentBeds.get(key) === line) this.unsentBeds.delete(key);
  }

  private async noteHealth(nowMs: number): Promise<void> {
    this.nextHealthMs = nowMs + HEALTH_INTERVAL_MS;
    const health = { ...(await readHealth(this.metrics.registry)), stationUrl: this.settings.stationUrl };
    this.unsentHealth = [...this.unsentHealth, healthPoint(hostname(), health, nowMs)].slice(
      -MAX_UNSENT_HEALTH,
    );
  }

  private noteBed(record: BedRecord): void {
    if (!this.leadership.isLeader()) return;
    this.unsentBeds.set(bedKey(record), bedPoint(record, this.settings.labels, Date.now()));
  }
}
