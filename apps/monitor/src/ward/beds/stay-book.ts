import { Injectable } from '@nestjs/common';
import { type BedAddress, bedKey, type StayAddress } from '@wardbeat/protocol';
import { stayKey, stayOf } from '../../store/segments/segment';
import type { StayRecord } from '../../store/stay-store';
import type { BedRecord } from '../../store/ward-store';
import { AlarmBook } from '../alarms/alarm-book';
import { audit } from '../journal/audit';
import type { BedAction, BedEntry, Change, MoveEntry, ReadmitEntry, Stamp } from '../journal/entries';
import { BedRegistry, nameFrom, stayIn } from './bed-registry';
import { CarePlans } from './care-plans';

/** A new stay has none of these from the one before. */
const NOBODY = {
  label: '',
  signal: null,
  audioPausedUntil: null,
  patient: undefined,
  standby: undefined,
  ignoredFrameAt: undefined,
  device: undefined,
  origin: undefined,
  enteredAt: undefined,
  relearnedAt: undefined,
} satisfies Partial<BedRecord>;

const NO_CARE = { limits: {}, methods: null };

/** Decides for the `Ledger` how stays begin, pause, move and end. An entry that was overtaken changes nothing. */
@Injectable()
export class StayBook {
  constructor(
    private readonly beds: BedRegistry,
    private readonly care: CarePlans,
    private readonly alarms: AlarmBook,
  ) {}

  decideBed(entry: BedEntry & Stamp): Change[] {
    const { action, patch, at } = entry;
    if (patch.stay !== undefined)
      return patch.stay > this.beds.stayNumber(entry) ? this.decideNewStay(entry) : [];
    const before = this.beds.find(entry)?.record;
    if (!before || (entry.forStay ?? before.stay) !== before.stay) return [];
    const implied = {
      ...(action === 'relearn' && { relearnedAt: at }),
      // The next analysis then tells of a battery that is still low, whose alarm the standby closes.
      ...(patch.state === 'standby' && before.device && { device: { name: before.device.name } }),
      ...(patch.state && { standby: undefined, ignoredFrameAt: undefined }),
    };
    return [
      ...(patch.state === 'standby' ? this.alarms.stopMonitoring(entry, at) : []),
      this.beds.update(entry, { ...implied, ...patch }, at, action),
      // After the bed's change, which makes a stream hand in its last snapshot.
      ...(action === 'relearn' ? [{ type: 'forgotten', stay: stayOf(before), at } as const] : []),
      ...audit(entry, action, entry),
    ];
  }

  /** Every bed is left before any is entered, so that two patients can swap. */
  decideMove(entry: MoveEntry & Stamp): Change[] {
    const { moves, at } = entry;
    const isLeft = (bed: BedAddress): boolean => moves.some(({ from }) => bedKey(from) === bedKey(bed));
    const leaving = moves.flatMap(({ from, to }) => {
      const record = this.occupantOf(from);
      const isPossible = record?.stay === from.stay && (isLeft(to) || !this.occupantOf(to));
      return isPossible
        ? { record, to, stay: this.withCare(record), open: this.alarms.ofBed(from).open }
        : [];
    });
    if (leaving.length < moves.length) return [];
    const emptied = moves.filter(({ from }) => !moves.some(({ to }) => bedKey(to) === bedKey(from)));
    const vacancy = { state: 'discharged', admittedAt: null } as const;
    return [
      ...leaving.flatMap(({ record }) => this.alarms.leave(record, at)),
      ...emptied.flatMap(({ from }) => this.begin(from, vacancy, NO_CARE, at, 'move')),
      ...leaving.flatMap(({ record, to, stay, open }) => [
        ...this.carryOn(stay, to, { state: record.state, standby: record.standby }, at),
        ...this.alarms.arrive(open, this.placeOf(to), at),
        ...audit(entry, 'moved-out', record, { to: nameFrom(record, to) }),
        ...audit(entry, 'moved-in', to, { from: nameFrom(to, record) }),
      ]),
    ];
  }

  decideReadmit(entry: ReadmitEntry & Stamp): Change[] {
    const { stay, at } = entry;
    if (this.occupantOf(stay) || this.beds.stayNumber(stay) !== entry.emptyStay) return [];
    return [...this.carryOn(stay, stay, { state: 'monitoring' }, at), ...audit(entry, 'readmit', stay)];
  }

  decideIgnoredFrame({ at, ...address }: BedAddress & Stamp): Change[] {
    const isIgnoring = (this.beds.find(address)?.record.state ?? 'monitoring') !== 'monitoring';
    return isIgnoring ? [this.beds.update(address, { ignoredFrameAt: at }, at)] : [];
  }

  /** The snapshot of the stay that ends is left to expire, so that a discharge can be undone. */
  private decideNewStay(entry: BedEntry & Stamp): Change[] {
    const { action, patch, at } = entry;
    const ending = this.occupantOf(entry);
    return [
      ...(ending
        ? [{ type: 'past-stay', record: { ...this.withCare(ending), dischargedAt: at }, at } as const]
        : []),
      ...this.alarms.stopMonitoring(entry, at),
      ...this.begin(entry, patch, NO_CARE, at, action),
      ...audit(entry, action, entry),
    ];
  }

  /** The stay goes on under the bed's next number. Its signal keeps the key that it began with. */
  private carryOn(
    stay: StayRecord,
    { ward, bed }: BedAddress,
    state: Partial<BedRecord>,
    at: number,
  ): Change[] {
    const { label, patient, admittedAt, signal, relearnedAt, care = NO_CARE } = stay;
    const from = { ward: stay.ward, bed: stay.bed, stay: stay.stay };
    const patch = {
      label,
      patient,
      admittedAt,
      signal,
      relearnedAt,
      origin: stayKey(stay),
      enteredAt: at,
      ...state,
    };
    return [
      ...this.begin({ ward, bed }, patch, care, at, 'move'),
      { type: 'past-stay', record: { ...from, movedTo: { ward, bed } }, at },
      { type: 'alarms-moved', from, to: this.placeOf({ ward, bed }), at },
    ];
  }

  private begin(
    { ward, bed }: BedAddress,
    patch: Partial<BedRecord>,
    care: NonNullable<StayRecord['care']>,
    at: number,
    action: BedAction,
  ): Change[] {
    const stay = this.beds.stayNumber({ ward, bed }) + 1;
    return [
      this.care.update({ type: 'care', ward, bed, at, patch: care }),
      this.beds.update({ ward, bed }, { ...NOBODY, stay, ...patch }, at, action),
    ];
  }

  private occupantOf(address: BedAddress): BedRecord | undefined {
    const record = this.beds.find(address)?.record;
    return record?.state === 'discharged' ? undefined : record;
  }

  private placeOf({ ward, bed }: BedAddress): StayAddress {
    return { ward, bed, stay: this.beds.stayNumber({ ward, bed }) };
  }

  private withCare(record: BedRecord): StayRecord {
    const { limits, methods } = this.care.own(record);
    return { ...stayIn(record), care: { limits, methods } };
  }
}
