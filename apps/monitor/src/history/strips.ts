import { Injectable } from '@nestjs/common';
import type { Alarm, BeatEvent, Strip } from '@wardbeat/protocol';
import { PeriodicTask } from '../common/periodic-task';
import { allOf } from '../signal/merge-rows';
import { samplesWithin, SignalHistory } from '../signal/signal-history';
import { type PackedStrip, type SharedStrips, SignalHome } from '../signal/signal-home';
import { Database } from '../store/database';
import { packEvents, unpackEvents } from '../store/segments/event-codec';
import { waveformEvent } from '../store/segments/segment';
import type { TimeRange } from '../store/time-range';
import { BedRegistry } from '../ward/beds/bed-registry';
import { ChangeWriter } from '../ward/journal/change-writer';
import { Journal } from '../ward/journal/journal';

const MARGIN_MS = 10_000;
/** An alarm can be decided minutes after its onset. The strip then shows the start. */
const MAX_ONSET_TO_DECISION_MS = 100_000;
/** By now the signal after the alarm has arrived, even from a device that was briefly cut off. */
const KEEP_STRIP_AFTER_MS = 30_000;
/** In a cluster, the others then look whether the bed's owner has kept it. */
const CHECK_STRIP_AFTER_MS = 35_000;
/** Few at a time, as alarms wait meanwhile. */
const STRIPS_PER_RUN = 10;
const NO_LIMIT = -1;

/** The signal around each alarm. It is copied, so that it lasts as long as the alarm and not as the waveform. */
@Injectable()
export class Strips extends PeriodicTask {
  protected override readonly intervalMs = 50;
  private sharedUntilMs = 0;

  constructor(
    private readonly database: Database,
    private readonly signals: SignalHistory,
    private readonly home: SignalHome,
    private readonly beds: BedRegistry,
    private readonly writer: ChangeWriter,
    private readonly journal: Journal,
  ) {
    super();
  }

  async of(alarm: Alarm): Promise<Strip> {
    const { ward, bed } = alarm;
    const { waveform, beats } =
      this.inStore(alarm) ??
      (await this.home.strips?.find(this.beds.withOrigin(alarm), alarm)) ??
      (await this.fromHistory(alarm));
    const runs = await allOf(samplesWithin([waveform], rangeOf(alarm)));
    return {
      ...rangeOf(alarm),
      waveform: runs.map((run) => waveformEvent(alarm, run)),
      beats: (unpackEvents(beats) as BeatEvent[]).map((beat) => ({ ...beat, ward, bed })),
    };
  }

  /** Retention must spare the signal stored since this time: a strip that is yet to be copied may need it. */
  neededSince(nowMs: number): number {
    const sql = 'SELECT min(stored_at) AS at FROM alarms WHERE strip_kept = 0';
    const oldest = this.database.all<{ at: number | null }>(sql)[0].at ?? nowMs;
    return oldest - MAX_ONSET_TO_DECISION_MS - MARGIN_MS;
  }

  async run(nowMs: number): Promise<void> {
    if (this.writer.failedWithin(1000) || !this.journal.isCurrent) return;
    const { strips } = this.home;
    try {
      await (strips ? this.share(strips, nowMs) : this.keepInStore(nowMs));
    } catch (error) {
      this.writer.noteFailure((error as Error).message);
    }
  }

  private async keepInStore(nowMs: number): Promise<void> {
    const due = this.withoutStrip(nowMs - KEEP_STRIP_AFTER_MS, STRIPS_PER_RUN);
    if (due.length === 0) return;
    const strips = await Promise.all(due.map((alarm) => this.fromHistory(alarm)));
    const sql = 'INSERT OR REPLACE INTO strips VALUES (?, ?, ?, ?)';
    this.writer.attempt(() =>
      strips.forEach(({ waveform, beats }, index) => {
        if (waveform.length > 0) this.database.run(sql, due[index].id, nowMs, waveform, beats);
        this.markKept(due[index]);
      }),
    );
  }

  /** One after another, as two may be of one stay. A failure of NATS leaves the rest for a later run. */
  private async share(strips: SharedStrips, nowMs: number): Promise<void> {
    const [fromMs, untilMs] = [nowMs - CHECK_STRIP_AFTER_MS, nowMs - KEEP_STRIP_AFTER_MS];
    const own = this.withoutStrip(untilMs, NO_LIMIT, Math.max(fromMs, this.sharedUntilMs));
    this.sharedUntilMs = untilMs;
    for (const alarm of [...own.filter(strips.isOwn), ...this.withoutStrip(fromMs, STRIPS_PER_RUN)]) {
      const stay = this.beds.withOrigin(alarm);
      try {
        if (!(await strips.find(stay, alarm))) await strips.keep(stay, alarm, await this.fromHistory(alarm));
      } catch (error) {
        // An election in NATS is no cause for the storage alarm.
        if (this.withoutStrip(nowMs - 2 * CHECK_STRIP_AFTER_MS, 1).length > 0) throw error;
        return;
      }
      this.writer.attempt(() => this.markKept(alarm));
    }
  }

  /** The alarms that were stored in a time, oldest first. */
  private withoutStrip(beforeMs: number, limit: number, sinceMs = 0): Alarm[] {
    const sql = `SELECT record FROM alarms WHERE strip_kept = 0 AND stored_at >= ? AND stored_at < ?
                 ORDER BY stored_at LIMIT ?`;
    return this.database.records<Alarm>(sql, sinceMs, beforeMs, limit);
  }

  private markKept({ id }: Alarm): void {
    this.database.run('UPDATE alarms SET strip_kept = 1 WHERE id = ?', id);
  }

  private inStore({ id }: Alarm): PackedStrip | undefined {
    const sql = 'SELECT waveform, beats FROM strips WHERE alarm_id = ?';
    const [row] = this.database.all<{ waveform: ArrayBuffer; beats: string }>(sql, id);
    return row && { waveform: new Uint8Array(row.waveform), beats: row.beats };
  }

  private async fromHistory(alarm: Alarm): Promise<PackedStrip> {
    const [stay, range] = [this.beds.withOrigin(alarm), rangeOf(alarm)];
    return {
      waveform: Buffer.concat(await allOf(this.signals.packedWaveform(stay, range))),
      beats: packEvents(await allOf(this.signals.beats(stay, range))),
    };
  }
}

function rangeOf({ onset, raisedAt }: Alarm): TimeRange {
  return { from: onset - MARGIN_MS, to: Math.min(raisedAt, onset + MAX_ONSET_TO_DECISION_MS) + MARGIN_MS };
}
