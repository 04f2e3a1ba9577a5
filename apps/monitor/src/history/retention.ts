import { setImmediate as nextTurn } from 'node:timers/promises';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { PeriodicTask } from '../common/periodic-task';
import { SETTINGS, type Settings } from '../settings/schema';
import { Database } from '../store/database';
import { ChangeWriter } from '../ward/journal/change-writer';
import { Strips } from './strips';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const MEGABYTE = 1e6;
/** Small enough that an alarm never waits long behind a deletion. */
const ROWS_PER_STEP = 500;
const STEPS_PER_RUN = 200;

/** When the store is too large, these go in this order, oldest rows first. Alarms and the audit log stay. */
const EXPENDABLE_TABLES = ['waveform_segments', 'event_segments', 'findings', 'minutes', 'strips'];
/** First what is older than a day, then an hour: old strips must not crowd out the present waveform. */
const EXPENDABLE_AGES_MS = [DAY_MS, HOUR_MS, 0];

/** Deletes old data. Age counts from when a row was stored, so a device with a wrong clock loses nothing. */
@Injectable()
export class Retention extends PeriodicTask {
  private warnedAt = -Infinity;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly writer: ChangeWriter,
    private readonly strips: Strips,
  ) {
    super();
  }

  async run(nowMs: number): Promise<void> {
    for (let step = 0; step < STEPS_PER_RUN; step++) {
      const sparedSince = this.strips.neededSince(nowMs);
      if (this.deleteByAge(nowMs, sparedSince) + this.deleteBySize(nowMs, sparedSince) === 0) return;
      await nextTurn();
    }
  }

  private deleteByAge(nowMs: number, sparedSince: number): number {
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
    ];
    return deletions.reduce((sum, rows) => sum + rows);
  }

  private deleteBySize(nowMs: number, sparedSince: number): number {
    if (this.database.usedBytes() <= this.settings.retention.maxMegabytes * MEGABYTE) return 0;
    for (const ageMs of EXPENDABLE_AGES_MS) {
      for (const table of EXPENDABLE_TABLES) {
        const rows = this.deleteOldest(table, Math.min(nowMs - ageMs, sparedSince));
        if (rows === 0) continue;
        this.warnOfSize(nowMs, table);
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

  /** Rows are stored in the order of time, so the oldest are the first, and need no index. */
  private deleteOldest(table: string, storedBefore: number, condition = 'TRUE'): number {
    const oldest = `FROM ${table} WHERE ${condition} ORDER BY rowid`;
    const [first] = this.database.all<{ at: number }>(`SELECT stored_at AS at ${oldest} LIMIT 1`);
    if (!first || first.at >= storedBefore) return 0;
    const sql = `DELETE FROM ${table} WHERE rowid IN (SELECT rowid ${oldest} LIMIT ?) AND stored_at < ?`;
    let rows = 0;
    this.writer.attempt(() => (rows = this.database.run(sql, ROWS_PER_STEP, storedBefore)));
    return rows;
  }
}
