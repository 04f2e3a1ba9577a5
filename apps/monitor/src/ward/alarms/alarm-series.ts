import { Injectable } from '@nestjs/common';
import { isKnown, isRepeat, type TrackedAlarm } from '@wardbeat/alarms';
import { type Alarm, type AlarmEvent, type AlarmKind, bedKey } from '@wardbeat/protocol';
import { AlarmStore } from '../../store/alarm-store';
import type { Stay } from '../../store/segments/segment';
import { CarePlans } from '../beds/care-plans';

interface LatestAlarm {
  stay: number;
  firstId: string;
  firstEvidence: AlarmEvent['evidence'];
  /** Null unless the signal showed an end. What comes after a standby or a switching off is news. */
  endedAt: number | null;
  known: boolean;
}

/**
 * Tells which alarms are repeats, by the analysis's rule but from the alarms on record. So it holds across a
 * restart or a takeover, and for the alarms that the service raises itself.
 */
@Injectable()
export class AlarmSeries {
  /** By bed and kind. The store cannot stand in for this: it gets changes only after they are decided. */
  private readonly latest = new Map<string, LatestAlarm>();

  constructor(
    private readonly store: AlarmStore,
    private readonly care: CarePlans,
  ) {}

  /** The fields that tie a new alarm to the series that it continues; none if it begins one. */
  tiesOf(stay: Stay, { kind, evidence, t }: AlarmEvent): Pick<Alarm, 'repeat' | 'repeatOf' | 'quiet'> {
    const earlier = this.latestOf(stay, kind);
    if (!earlier || earlier.endedAt === null) return {};
    const series = { firstEvidence: earlier.firstEvidence, endedS: earlier.endedAt / 1000 };
    if (!isRepeat(kind, evidence, t / 1000, series, this.care.planOf(stay).limits.repeatS)) return {};
    return { repeat: true, repeatOf: earlier.firstId, quiet: earlier.known };
  }

  /** Takes each change of an alarm that was open, or is new. */
  note(alarm: TrackedAlarm): void {
    const key = keyOf(alarm, alarm.kind);
    const { id, stay, repeatOf: firstId = id } = alarm;
    const before = this.latest.get(key);
    const first = (): TrackedAlarm => (alarm.repeat && this.store.find(firstId)) || alarm;
    const firstEvidence = before?.firstId === firstId ? before.firstEvidence : first().evidence;
    const endedAt = alarm.endDecidedAt === undefined || alarm.switchedOff ? null : alarm.endedAt;
    this.latest.set(key, { stay, firstId, firstEvidence, endedAt, known: isKnown(alarm) });
  }

  private latestOf(stay: Stay, kind: AlarmKind): LatestAlarm | undefined {
    const key = keyOf(stay, kind);
    const stored = !this.latest.has(key) && this.store.latest(stay, kind);
    if (stored) this.note(stored);
    const latest = this.latest.get(key);
    return latest?.stay === stay.stay ? latest : undefined;
  }
}

function keyOf(stay: Stay, kind: AlarmKind): string {
  return `${bedKey(stay)} ${kind}`;
}
