import { Injectable } from '@nestjs/common';
import { type AlarmKind, BATTERY_PERCENT } from '@wardbeat/protocol';
import type { Stay } from '../../store/segments/segment';
import { AlarmBook } from '../alarms/alarm-book';
import { technicalEvent } from '../alarms/technical-event';
import { audit } from '../journal/audit';
import type { Change, DeviceReport, Stamp } from '../journal/entries';
import { BedRegistry } from './bed-registry';

/** Decides for the `Ledger` what a bed's device means: its record, and the alarms about it. */
@Injectable()
export class DeviceBook {
  constructor(
    private readonly beds: BedRegistry,
    private readonly alarms: AlarmBook,
  ) {}

  decide(entry: DeviceReport & Stamp): Change[] {
    const { device, isContested, at } = entry;
    if (!this.beds.isMonitored(entry)) return [];
    const before = this.beds.find(entry)?.record.device?.name;
    const { name = before, batteryPercent = NaN } = device;
    const set = (kind: AlarmKind, reason?: string | false, evidence = {}): Change[] =>
      this.set(entry, kind, reason, evidence);
    return [
      this.beds.update(entry, { device: { ...device, name } }, at),
      ...(before !== undefined && name !== before
        ? set('device-changed', `The device changed from ${before} to ${name}. Same patient?`)
        : []),
      ...set('second-device', isContested && 'Two devices send to this bed, and only the first is monitored'),
      ...(batteryPercent < BATTERY_PERCENT.low
        ? set('battery-low', `Battery at ${Math.floor(batteryPercent)}% (limit ${BATTERY_PERCENT.low}%)`, {
            batteryPercent,
          })
        : []),
      ...(batteryPercent >= BATTERY_PERCENT.recovered || Number.isNaN(batteryPercent)
        ? set('battery-low')
        : []),
    ];
  }

  /** Only this answer, or the end of the stay's monitoring, ends a `device-changed`. */
  decideSamePatient(entry: Stay & Stamp): Change[] {
    const changes = this.set({ ...entry, t: entry.at }, 'device-changed');
    return changes.length > 0 ? [...changes, ...audit(entry, 'same-patient', entry)] : [];
  }

  /** Without a reason, the condition has ended. */
  private set(
    { ward, bed, stay, t, at }: Stay & Stamp & { t: number },
    kind: AlarmKind,
    reason?: string | false,
    evidence = {},
  ): Change[] {
    const event = technicalEvent({
      kind,
      state: reason ? 'raised' : 'cleared',
      t,
      reason: reason || '',
      evidence,
    });
    return this.alarms.decide({ type: 'condition', ward, bed, stay, event, at });
  }
}
