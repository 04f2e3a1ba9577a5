import { Injectable } from '@nestjs/common';
import { ALARM_PRIORITIES } from '@wardbeat/protocol';
import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import { Hosting } from '../analysis/hosting';
import { RejectedFrameLog } from '../analysis/rejected-frame-log';
import { FrameSource } from '../devices/frame-source';
import { Ingest } from '../devices/ingest';
import { LiveSignal } from '../signal/live-signal';
import { SignalFiles } from '../store/signal-files';
import { AlarmBook } from '../ward/alarms/alarm-book';
import { ChangeWriter } from '../ward/journal/change-writer';
import { SelfCheck } from './self-check';

/** One value, or one for each value of a label. Those of one label add up. */
type Reading = number | Iterable<[string, number]>;

/** The Prometheus registry. Values are read from their owners when asked for, so counting costs no more than `++`. */
@Injectable()
export class Metrics {
  readonly registry = new Registry();

  constructor(
    ingest: Ingest,
    source: FrameSource,
    hosting: Hosting,
    rejected: RejectedFrameLog,
    alarms: AlarmBook,
    writer: ChangeWriter,
    files: SignalFiles,
    selfCheck: SelfCheck,
    live: LiveSignal,
  ) {
    let beats = 0;
    live.readings$.subscribe((readings) => readings.forEach(({ beatCount }) => (beats += beatCount)));
    const openByPriority = (): Reading =>
      ALARM_PRIORITIES.map((wanted) => [
        wanted,
        alarms.open().filter(({ priority }) => priority === wanted).length,
      ]);

    collectDefaultMetrics({ register: this.registry });
    this.add('beds', 'Beds being monitored', () => hosting.bedCount);
    this.add('frames_total', 'Frames received', () => ingest.frameCount);
    this.add('rejected_frames_total', 'Frames not analysed', () => rejected.totals, 'cause');
    this.add('beats_total', 'Beats found', () => beats);
    this.add('open_alarms', 'Alarms that are open', openByPriority, 'priority');
    this.add('lag_seconds', 'How far the analysis is behind', () => hosting.lagMs(Date.now()) / 1000);
    this.add('overloaded', '1 while the overload alarm is open', () =>
      Number(selfCheck.isRaised('overload')),
    );
    this.add('broker_connected', '1 while frames can arrive', () => Number(source.connected));
    this.add('store_bytes', 'Space in use in the store', () => files.usedBytes());
    this.add('store_failing', '1 while the storage alarm is open', () =>
      Number(selfCheck.isRaised('storage')),
    );
    this.add('lost_segments_total', 'Pieces of signal that could not be stored', () => writer.lostSegments);
  }

  /** Adds `wardbeat_<name>`: a counter if the name ends in `_total`, and otherwise a gauge. */
  add(name: string, help: string, read: () => Reading, label?: string): void {
    const Metric = name.endsWith('_total') ? Counter : Gauge;
    const metric = new Metric({
      name: `wardbeat_${name}`,
      help,
      labelNames: label ? [label] : [],
      registers: [this.registry],
      collect: (): void => {
        const reading = read();
        metric.reset();
        if (typeof reading === 'number') return metric.inc(reading);
        for (const [labelValue, value] of reading) metric.labels(labelValue).inc(value);
      },
    });
  }
}
