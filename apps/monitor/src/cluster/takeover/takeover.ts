import type { ShardReport } from '../../analysis/messages';
import { type Segment, type Stay, stayKey } from '../../store/segments/segment';
import type { AlarmBook } from '../../ward/alarms/alarm-book';
import { AlarmSplice } from './alarm-splice';
import { type Phase, phaseAt } from './phase';
import { SignalSplice } from './signal-splice';
import type { StoredEnd } from './stored-end';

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
  ) {
    this.replayFromMs = checkpointMs - replayMs;
    this.conditions = new AlarmSplice(alarms);
  }

  get isOver(): boolean {
    return this.phase === 'over';
  }

  /** To be called before the stay's bed starts. One that is new needs none. */
  goOnFrom(stay: Stay, end: StoredEnd): void {
    this.splices.set(stayKey(stay), new SignalSplice(end));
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
    const splice = this.splices.get(key);
    if (this.isOver) this.splices.delete(key);
    return splice ? splice.keepNew(segment, this.phase) : segment;
  }
}
