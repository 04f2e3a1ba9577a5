import type { ShardReport } from '../../analysis/messages';
import { type Segment, stayKey } from '../../store/segments/segment';
import type { SignalStore } from '../../store/signal-store';
import type { AlarmBook } from '../../ward/alarms/alarm-book';
import type { BedRegistry } from '../../ward/beds/bed-registry';
import { AlarmSplice } from './alarm-splice';
import { type Phase, phaseAt } from './phase';
import { SignalSplice } from './signal-splice';

/**
 * A partition's new owner analyses some frames again, to relearn its patients. This keeps of the results only
 * what the last owner had not written. The two analyses began at different samples, so they agree only nearly.
 */
export class Takeover {
  readonly replayFromMs: number;
  private readonly conditions: AlarmSplice;
  private readonly splices = new Map<string, SignalSplice>();
  private phase: Phase = 'replay';

  constructor(
    readonly checkpointMs: number,
    replayMs: number,
    alarms: AlarmBook,
    private readonly beds: BedRegistry,
    private readonly signals: SignalStore,
  ) {
    this.replayFromMs = checkpointMs - replayMs;
    this.conditions = new AlarmSplice(alarms);
  }

  keepNew(report: ShardReport): ShardReport {
    if (report.tickMs !== undefined) this.phase = phaseAt(report.tickMs - this.checkpointMs);
    const { phase } = this;
    return {
      ...report,
      segments: report.segments.flatMap((segment) => this.keepNewOf(segment) ?? []),
      conditions: this.conditions.keepNew(report.conditions, phase),
      rejections: phase === 'replay' ? [] : report.rejections,
    };
  }

  private keepNewOf(segment: Segment): Segment | null {
    const key = stayKey(segment);
    if (this.phase === 'over' && !this.splices.has(key)) return segment;
    const splice =
      this.splices.get(key) ??
      new SignalSplice(this.signals, segment, this.beds.find(segment)?.lastSampleAt ?? -Infinity);
    if (this.phase === 'over') this.splices.delete(key);
    else this.splices.set(key, splice);
    return splice.keepNew(segment, this.phase);
  }
}
