import type { BeatShape } from '@wardbeat/protocol';
import { type LiveSnapshot, methodOf, type Segment, type Stay } from '../../store/segments/segment';
import { type Memory, MINUTE_MS, type Row, type Series, seriesOf } from '../../store/signal-source';
import { vitalsOfMinute } from '../../store/signal-tables';
import type { Nats } from '../nats/nats';
import { seal, unseal } from './envelope';
import { getterOf } from './get-message';
import { type Publish, SeriesWriter } from './series-writer';
import { latePlaceOf, type Place, placeOf, REPEATED_FOR_MS } from './signal-streams';

export interface WriterTools {
  readonly nats: Nats;
  readonly partitions: number;
  readonly publish: Publish;
  isMonitored(stay: Stay): boolean;
  onLoss(error: Error, segments: number): void;
}

/** Gathers one stay's signal, and stores it in the streams when told to. */
export class StayWriter {
  /** By the monitor's clock, since when something has been waiting. */
  waitingSince = Infinity;
  private rows = new Map<Series, Row[]>();
  private memory?: Memory;
  private readonly writers = new Map<string, SeriesWriter>();
  private listedMinuteMs = NaN;
  private writing = Promise.resolve();

  constructor(
    private readonly stay: Stay,
    private readonly tools: WriterTools,
  ) {}

  add(segment: Segment, storedAt: number): void {
    const { endMs, waveform, events, findings = [] } = segment;
    // A copy, or it would keep the whole of its pool alive.
    if (waveform) this.addRow('waveform', { position: endMs, storedAt, data: waveform.slice() });
    if (events) this.addRow('events', { position: endMs, storedAt, data: events });
    for (const finding of findings) {
      const row = { position: finding.t, storedAt, data: JSON.stringify(finding) };
      this.addRow(seriesOf(finding.type, methodOf(finding)), row);
    }
    const minuteMs = endMs - (endMs % MINUTE_MS);
    const vitals = minuteMs !== this.listedMinuteMs && vitalsOfMinute(segment);
    if (vitals)
      this.addRow('minutes', { position: (this.listedMinuteMs = minuteMs), storedAt, data: vitals });
  }

  remember(snapshot: LiveSnapshot | null, shapes: BeatShape[], storedAt: number): void {
    this.memory = { storedAt, snapshot: snapshot ?? undefined, shapes };
  }

  /** Resolves when all that was added is stored, or lost. */
  flush(): Promise<void> {
    this.waitingSince = Infinity;
    return (this.writing = this.writing.then(() => this.write()));
  }

  private addRow(series: Series, row: Row): void {
    const rows = this.rows.get(series);
    if (rows) rows.push(row);
    else this.rows.set(series, [row]);
    this.waitingSince = Math.min(this.waitingSince, row.storedAt);
  }

  private async write(): Promise<void> {
    const { rows, memory, stay, tools } = this;
    [this.rows, this.memory] = [new Map(), undefined];
    const writes = [...rows].map(([series, some]) => this.writeSeries(series, some));
    if (memory)
      writes.push(tools.publish(placeOf(stay, 'snapshots', tools.partitions).subject, packMemory(memory)));
    const failure = (await Promise.allSettled(writes)).find((result) => result.status === 'rejected');
    if (failure) tools.onLoss(failure.reason as Error, rows.get('waveform')?.length ?? 0);
  }

  private async writeSeries(series: Series, rows: Row[]): Promise<unknown> {
    const place = placeOf(this.stay, series, this.tools.partitions);
    // A patient who was moved has another writer by now, and only one may add to what is in order.
    const late = this.tools.isMonitored(this.stay)
      ? await this.writerOf(place).appendInOrder(this.stay, rows)
      : rows;
    return late.length > 0 && this.writerOf(latePlaceOf(place)).append(this.stay, late);
  }

  private writerOf({ stream, subject }: Place): SeriesWriter {
    const { nats, publish } = this.tools;
    let writer = this.writers.get(subject);
    if (!writer)
      this.writers.set(
        subject,
        (writer = new SeriesWriter(subject, getterOf(nats, stream, REPEATED_FOR_MS), publish)),
      );
    return writer;
  }
}

type MemoryHead = Omit<Memory, 'snapshot'> & { takenAt?: number };

function packMemory({ snapshot, ...rest }: Memory): Uint8Array {
  return seal(
    { ...rest, takenAt: snapshot?.takenAt } satisfies MemoryHead,
    snapshot?.bytes ?? new Uint8Array(),
  );
}

export function unpackMemory(message: Uint8Array): Memory {
  const { head, body } = unseal<MemoryHead>(message);
  const { takenAt, ...rest } = head;
  return { ...rest, snapshot: takenAt === undefined ? undefined : { takenAt, bytes: new Uint8Array(body) } };
}
