import { Injectable } from '@nestjs/common';
import { type Bed, type BedAddress, bedKey, type VitalsEvent } from '@wardbeat/protocol';
import { unpackEvents } from '../../store/segments/event-codec';
import { type Reading, type Stay, stayOf } from '../../store/segments/segment';
import { type Forwarding, type StayRecord, StayStore } from '../../store/stay-store';
import { type BedRecord, WardStore } from '../../store/ward-store';
import type { BedAction, Change } from '../journal/entries';
import { CarePlans } from './care-plans';

/** A bed's stored record, and the latest that its analysis said. */
export interface KnownBed {
  record: BedRecord;
  lastSampleAt: number | null;
  packedVitals?: string;
}

export function stayIn(record: BedRecord): StayRecord {
  const { label, patient, signal, admittedAt, relearnedAt } = record;
  return {
    ...stayOf(record),
    label,
    patient,
    signal,
    admittedAt: admittedAt ?? 0,
    dischargedAt: null,
    relearnedAt,
  };
}

/** What those who may see only the ward of `here` are told of another bed. */
export function nameFrom(here: BedAddress, other: BedAddress): string {
  return other.ward === here.ward ? bedKey(other) : 'another ward';
}

/** Every bed, in memory. Only the `Ledger` changes a record. */
@Injectable()
export class BedRegistry {
  private readonly beds = new Map<string, KnownBed>();
  private listedCount = 0;

  constructor(
    wards: WardStore,
    private readonly stays: StayStore,
    private readonly care: CarePlans,
  ) {
    for (const record of wards.beds()) this.beds.set(bedKey(record), { record, lastSampleAt: null });
    this.listedCount = this.all().length;
  }

  get count(): number {
    return this.listedCount;
  }

  all(): BedRecord[] {
    return [...this.beds.values()].map(({ record }) => record).filter(({ removed }) => !removed);
  }

  find(address: BedAddress): Readonly<KnownBed> | undefined {
    const known = this.beds.get(bedKey(address));
    return known?.record.removed ? undefined : known;
  }

  /** Also of a bed that was removed, and 0 for a new one. */
  stayNumber(address: BedAddress): number {
    return this.beds.get(bedKey(address))?.record.stay ?? 0;
  }

  isMonitored(stay: Stay): boolean {
    const record = this.find(stay)?.record;
    return record?.state === 'monitoring' && record.stay === stay.stay;
  }

  /** The stay that a bed has or had under this number, or where it went. An empty bed has none. */
  locate(stay: Stay): StayRecord | Forwarding | undefined {
    const record = this.find(stay)?.record;
    if (record?.stay !== stay.stay) return this.stays.find(stay);
    return record.state === 'discharged' ? undefined : stayIn(record);
  }

  /** The same, unless it went on elsewhere. */
  recordOf(stay: Stay): StayRecord | undefined {
    const found = this.locate(stay);
    return found && 'movedTo' in found ? undefined : found;
  }

  /** For a stay that is known by its place alone, as an alarm's is. */
  withOrigin(stay: Stay): Stay {
    return stayOf(this.recordOf(stay) ?? stay);
  }

  /** The bed as the API shows it. */
  describe({ removed, relearnedAt, origin, enteredAt, ...record }: BedRecord): Bed {
    const known = this.find(record);
    const [vitals = null] = unpackEvents(known?.packedVitals ?? '[]') as VitalsEvent[];
    const alarmsOff = this.care.planOf(record).limits.disabled;
    return { ...record, lastSampleAt: known?.lastSampleAt ?? null, vitals, alarmsOff };
  }

  update(address: BedAddress, patch: Partial<BedRecord>, at: number, action?: BedAction): Change {
    const before = this.find(address);
    const record = { ...(before?.record ?? this.newRecord(address, at)), ...patch };
    const carriedOver = before?.record.stay === record.stay ? before : { lastSampleAt: null };
    this.beds.set(bedKey(address), { ...carriedOver, record });
    this.listedCount += Number(!record.removed) - Number(before !== undefined);
    if (record.state !== 'monitoring') this.forgetVitals(address);
    return { type: 'bed', record, action, at };
  }

  /** Old vitals must not pass for the present ones. */
  forgetVitals(address: BedAddress): void {
    const known = this.beds.get(bedKey(address));
    if (known) known.packedVitals = undefined;
  }

  takeReadings(readings: readonly Reading[]): void {
    for (const reading of readings) {
      const known = this.beds.get(bedKey(reading));
      if (known?.record.stay !== reading.stay) continue;
      if (reading.lastSampleAt) known.lastSampleAt = Math.max(known.lastSampleAt ?? 0, reading.lastSampleAt);
      if (reading.vitals && known.record.state === 'monitoring') known.packedVitals = reading.vitals;
    }
  }

  private newRecord({ ward, bed }: BedAddress, at: number): BedRecord {
    const stay = this.stayNumber({ ward, bed });
    return {
      ward,
      bed,
      state: 'monitoring',
      label: '',
      stay,
      admittedAt: at,
      audioPausedUntil: null,
      signal: null,
    };
  }
}
