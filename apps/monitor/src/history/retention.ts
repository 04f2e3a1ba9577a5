import { setImmediate as nextTurn } from 'node:timers/promises';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { PeriodicTask } from '../common/periodic-task';
import { SETTINGS, type Settings } from '../settings/schema';
import { SignalHome } from '../signal/signal-home';
import { deleteOldest, type Expiry, oldestStoredAt } from '../store/oldest-rows';
import { SIGNAL_TABLES } from '../store/migrations';
import { SignalFiles } from '../store/signal-files';
import { ChangeWriter } from '../ward/journal/change-writer';
import { Strips } from './strips';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const MEGABYTE = 1e6;
const STEPS_PER_RUN = 200;

/** When the store is too large, these go in this order, oldest rows first. Alarms and the audit log stay. */
const EXPENDABLE_TABLES = ['waveform_segments', 'event_segments', 'findings', 'minutes', 'strips'];
/** First what is older than a day, then an hour: old strips must not crowd out the present waveform. */
const EXPENDABLE_AGES_MS = [DAY_MS, HOUR_MS, 0];

/** Deletes old data from the store's files. Age counts from when a row was stored, whatever its device's clock said. */
@Injectable()
export class Retention extends PeriodicTask {
  private warnedAt = -Infinity;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly files: SignalFiles,
    private readonly home: SignalHome,
    private readonly writer: ChangeWriter,
    private readonly strips: Strips,
  ) {
    super();
  }

  async run(nowMs: number): Promise<void> {
    for (let step = 0; step < STEPS_PER_RUN; step++) {
      const sparedSince = this.strips.neededSince(nowMs);
      const rows =
        (await this.deleteByAge(nowMs, sparedSince)) + (await this.deleteBySize(nowMs, sparedSince));
      if (rows === 0) return;
      await nextTurn();
    }
  }

  private async deleteByAge(nowMs: number, sparedSince: number): Promise<number> {
    const { waveformHours, eventDays, alarmDays } = this.settings.retention;
    const before = (ageMs: number): number => Math.min(nowMs - ageMs, sparedSince);
    const alarmsBefore = before(alarmDays * DAY_MS);
    const deletions = [
      this.deleteOldest('waveform_segments', before(waveformHours * HOUR_MS)),
      this.deleteOldest('event_segments', before(eventDays * DAY_MS)),
      this.deleteOldest('findings', before(eventDays * DAY_MS)),
      this.deleteOldest('snapshots', before(eventDays * DAY_MS)),
      this.deleteOldest('minutes', before(Math.max(eventDays * DAY_MS, waveformHours * HOUR_MS) + HOUR_MS)),
      this.deleteOldest('alarms', alarmsBefore, "state = 'cleared'"),
      this.deleteOldest('alarm_events', alarmsBefore),
      this.deleteOldest('strips', alarmsBefore),
      this.deleteOldest('audit', alarmsBefore),
      this.deleteOldest('remarks', alarmsBefore),
      this.deleteOldest('stays', alarmsBefore, 'discharged_at IS NOT NULL'),
    ];
    return (await Promise.all(deletions)).reduce((sum: number, rows) => sum + (rows ?? 0), 0);
  }

  private async deleteBySize(nowMs: number, sparedSince: number): Promise<number> {
    if (this.files.usedBytes() <= this.settings.retention.maxMegabytes * MEGABYTE) return 0;
    for (const ageMs of EXPENDABLE_AGES_MS) {
      for (const table of EXPENDABLE_TABLES) {
        const rows = await this.deleteOldest(table, Math.min(nowMs - ageMs, sparedSince));
        if (rows === null) continue;
        // A deletion that failed must not cost what is next in line.
        if (rows > 0) this.warnOfSize(nowMs, table);
        return rows;
      }
    }
    return 0;
  }

  private warnOfSize(nowMs: number, table: string): void {
    if (nowMs - this.warnedAt < HOUR_MS) return;
    this.warnedAt = nowMs;
    Logger.warn(`The store has reached retention.maxMegabytes, so ${table} are deleted early`, 'store');
  }

  /** From the file that has the oldest. Null when none is that old. */
  private async deleteOldest(
    table: string,
    storedBefore: number,
    condition?: string,
  ): Promise<number | null> {
    const expiry: Expiry = { table, storedBefore, condition };
    const { at, partition, tables, isLive } = this.files.all
      .filter(({ partition }) => partition === null || SIGNAL_TABLES.includes(table))
      .map((file) => ({ ...file, at: oldestStoredAt(file.tables.file, expiry) }))
      .reduce((oldest, file) => (file.at < oldest.at ? file : oldest));
    if (at >= storedBefore) return null;
    if (isLive && partition !== null) return this.home.deleteOldest(partition, expiry);
    let rows = 0;
    this.writer.attempt(() => (rows = deleteOldest(tables.file, expiry)), tables.file);
    return rows;
  }
}
