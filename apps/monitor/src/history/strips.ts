import { Injectable } from '@nestjs/common';
import type { Alarm, BeatEvent, Strip } from '@wardbeat/protocol';
import { PeriodicTask } from '../common/periodic-task';
import { allOf } from '../signal/merge-rows';
import { samplesWithin, SignalHistory } from '../signal/signal-history';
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
/** Few at a time, as alarms wait meanwhile. */
const STRIPS_PER_RUN = 10;

interface StripSignal {
  /** As it was stored, since most strips are never looked at. It may reach a little beyond the strip. */
  waveform: Uint8Array;
  beats: BeatEvent[];
}

/** The signal around each alarm. It is copied, so that it lasts as long as the alarm and not as the waveform. */
@Injectable()
export class Strips extends PeriodicTask {
  protected override readonly intervalMs = 50;

  constructor(
    private readonly database: Database,
    private readonly signals: SignalHistory,
    private readonly beds: BedRegistry,
    private readonly writer: ChangeWriter,
    private readonly journal: Journal,
  ) {
    super();
  }

  async of(alarm: Alarm): Promise<Strip> {
    const { ward, bed } = alarm;
    const { waveform, beats } = this.kept(alarm) ?? (await this.fromHistory(alarm));
    const runs = await allOf(samplesWithin([waveform], rangeOf(alarm)));
    return {
      ...rangeOf(alarm),
      waveform: runs.map((run) => waveformEvent(alarm, run)),
      beats: beats.map((beat) => ({ ...beat, ward, bed })),
    };
  }

  /** Retention must spare the signal stored since this time: a strip that is yet to be copied may need it. */
  neededSince(nowMs: number): number {
    const sql = 'SELECT min(stored_at) AS at FROM alarms WHERE strip_kept = 0';
    const oldest = this.database.all<{ at: number | null }>(sql)[0].at ?? nowMs;
    return oldest - MAX_ONSET_TO_DECISION_MS - MARGIN_MS;
  }

  async run(nowMs: number): Promise<void> {
    const sql = 'SELECT record FROM alarms WHERE strip_kept = 0 AND stored_at < ? ORDER BY stored_at LIMIT ?';
    const due = this.database.records<Alarm>(sql, nowMs - KEEP_STRIP_AFTER_MS, STRIPS_PER_RUN);
    if (due.length === 0 || this.writer.failedWithin(1000) || !this.journal.isCurrent) return;
    try {
      const signals = await Promise.all(due.map((alarm) => this.fromHistory(alarm)));
      this.writer.attempt(() => due.forEach((alarm, index) => this.keep(alarm, signals[index], nowMs)));
    } catch (error) {
      this.writer.noteFailure((error as Error).message);
    }
  }

  private keep(alarm: Alarm, { waveform, beats }: StripSignal, nowMs: number): void {
    const sql = 'INSERT OR REPLACE INTO strips VALUES (?, ?, ?, ?)';
    if (waveform.length > 0) this.database.run(sql, alarm.id, nowMs, waveform, packEvents(beats));
    this.database.run('UPDATE alarms SET strip_kept = 1 WHERE id = ?', alarm.id);
  }

  private kept({ id }: Alarm): StripSignal | undefined {
    const sql = 'SELECT waveform, beats FROM strips WHERE alarm_id = ?';
    const [row] = this.database.all<{ waveform: ArrayBuffer; beats: string }>(sql, id);
    return (
      row && {
        waveform: new Uint8Array(row.waveform),
        beats: unpackEvents(row.beats) as BeatEvent[],
      }
    );
  }

  private async fromHistory(alarm: Alarm): Promise<StripSignal> {
    const [stay, range] = [this.beds.withOrigin(alarm), rangeOf(alarm)];
    return {
      waveform: Buffer.concat(await allOf(this.signals.packedWaveform(stay, range))),
      beats: await allOf(this.signals.beats(stay, range)),
    };
  }
}

function rangeOf({ onset, raisedAt }: Alarm): TimeRange {
  return { from: onset - MARGIN_MS, to: Math.min(raisedAt, onset + MAX_ONSET_TO_DECISION_MS) + MARGIN_MS };
}
