import { Injectable } from '@nestjs/common';
import { type BeatShape, type Bed, type BedAddress, bedKey, type VitalsEvent } from '@wardbeat/protocol';
import { unpackEvents } from '../../store/segments/event-codec';
import type { Segment, Stay } from '../../store/segments/segment';
import { SignalStore } from '../../store/signal-store';
import { SnapshotStore } from '../../store/snapshot-store';
import { type BedRecord, WardStore } from '../../store/ward-store';
import type { BedAction, Change } from '../journal/entries';
import { CarePlans } from './care-plans';

/** A bed's stored record, and the latest that its analysis said. */
export interface KnownBed {
  record: BedRecord;
  lastSampleAt: number | null;
  packedVitals?: string;
  shapes?: BeatShape[];
}

/** Every bed, in memory. Only the `Ledger` changes it. */
@Injectable()
export class BedRegistry {
  private readonly beds = new Map<string, KnownBed>();
  private listedCount = 0;

  constructor(
    wards: WardStore,
    signals: SignalStore,
    snapshots: SnapshotStore,
    private readonly care: CarePlans,
  ) {
    for (const record of wards.beds()) {
      const shapes = snapshots.shapes(record);
      this.beds.set(bedKey(record), { record, lastSampleAt: signals.lastSampleAt(record), shapes });
    }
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

  /** The bed as the API shows it. */
  describe({ removed, ...record }: BedRecord): Bed {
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

  applySegments(segments: readonly Segment[], at: number): Change[] {
    const changes: Change[] = [];
    for (const segment of segments) {
      const known = this.beds.get(bedKey(segment));
      if (known?.record.state === 'monitoring' && known.record.stay === segment.stay) {
        if (segment.waveform) known.lastSampleAt = Math.max(known.lastSampleAt ?? 0, segment.endMs);
        known.packedVitals = segment.vitals ?? known.packedVitals;
        known.shapes = segment.shapes ?? known.shapes;
        if (segment.signal) changes.push(this.update(segment, { signal: segment.signal }, at));
      }
      changes.push({ type: 'segment', segment, at });
    }
    return changes;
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
