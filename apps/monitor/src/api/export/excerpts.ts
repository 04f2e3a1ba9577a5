import { Injectable } from '@nestjs/common';
import { type AlarmEvent, type AnalysisEvent, bedKey, InputError } from '@wardbeat/protocol';
import { Excerpt } from '@wardbeat/records';
import { Corrections } from '../../history/corrections';
import { firstOf } from '../../signal/merge-rows';
import { SignalHistory } from '../../signal/signal-history';
import type { Stay } from '../../store/segments/segment';
import { LAST_DATE_MS, type TimeRange } from '../../store/time-range';
import { AlarmBook } from '../../ward/alarms/alarm-book';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Turns } from './turns';

const MAX_HOURS = 24;
const MAX_MS = MAX_HOURS * 3_600_000;
/** Keeps a WFDB signal file under the 4 GB that a plain ZIP archive can hold. */
const MAX_SAMPLES = 1e9;
/** More rhythm changes or alarms than a day can have. */
const MAX_FINDINGS = 100_000;

/** Gathers a time range of a stay from the store. */
@Injectable()
export class Excerpts {
  constructor(
    private readonly beds: BedRegistry,
    private readonly signals: SignalHistory,
    private readonly corrections: Corrections,
    private readonly alarms: AlarmBook,
    private readonly turns: Turns,
  ) {}

  /** By default the last 24 hours. Null when no waveform is stored in the range. */
  async read(stay: Stay, asked: Partial<TimeRange>): Promise<Excerpt | null> {
    const range = await this.storedPart(stay, asked);
    if (!range) return null;
    if (range.to - range.from > MAX_MS) throw new InputError(`An export covers at most ${MAX_HOURS} hours.`);

    const excerpt = await Excerpt.of({
      bed: bedKey(stay),
      label: this.beds.recordOf(stay)?.label ?? '',
      events: await this.events(stay, range),
      runs: () => this.turns.pace(this.signals.waveform(stay, range)),
    });
    if (excerpt && excerpt.sampleCount * excerpt.leads.length > MAX_SAMPLES) {
      throw new InputError('An export holds at most a billion samples; choose a shorter time.');
    }
    return excerpt;
  }

  private async storedPart(stay: Stay, asked: Partial<TimeRange>): Promise<TimeRange | null> {
    const newestFirst = { from: asked.from ?? 0, to: asked.to ?? LAST_DATE_MS, order: 'desc' } as const;
    const last = await firstOf(this.signals.waveform(stay, newestFirst));
    if (!last) return null;
    const to = Math.min(last.endMs, asked.to ?? Infinity);
    const from = asked.from ?? to - MAX_MS;
    const first = await firstOf(this.signals.waveform(stay, { from, to }));
    return first ? { from: Math.max(from, first.t - 1), to } : null;
  }

  private async events(stay: Stay, range: TimeRange): Promise<AnalysisEvent[]> {
    const before = { from: 0, to: range.from, order: 'desc' } as const;
    const events: AnalysisEvent[] = [
      ...(await this.signals.findings(stay, before, { type: 'rhythm', limit: 1 })),
      ...(await this.signals.findings(stay, range, { type: 'rhythm', limit: MAX_FINDINGS })),
      ...this.alarmEvents(stay, range),
    ];
    for (const series of [this.signals.vitalsByMinute(stay, range), this.corrections.beats(stay, range)]) {
      for await (const event of this.turns.pace<AnalysisEvent>(series)) events.push(event);
    }
    return events;
  }

  /** An alarm that was already open at the start is included, with the time at which it was raised. */
  private alarmEvents(stay: Stay, { from, to }: TimeRange): AlarmEvent[] {
    return this.alarms
      .list({ ...stay, from: 0, to, order: 'desc', wards: null, limit: MAX_FINDINGS })
      .map(({ endedAt, ...alarm }) => ({ ...alarm, clearedAt: alarm.endDecidedAt ?? endedAt }))
      .filter(({ clearedAt }) => clearedAt === null || clearedAt >= from)
      .flatMap(({ clearedAt, raisedAt, ...alarm }): AlarmEvent[] => [
        { ...alarm, state: 'raised', t: raisedAt },
        ...(clearedAt !== null && clearedAt < to
          ? [{ ...alarm, state: 'cleared', t: clearedAt } as const]
          : []),
      ]);
  }
}
