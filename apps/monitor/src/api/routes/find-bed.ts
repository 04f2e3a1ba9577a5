import { ConflictException, NotFoundException } from '@nestjs/common';
import { type BedAddress, bedKey, SYSTEM_BED } from '@wardbeat/protocol';
import { type Stay, stayOf } from '../../store/segments/segment';
import { type BedRegistry, type KnownBed, nameFrom } from '../../ward/beds/bed-registry';

/** For routes: the bed, or a 404. */
export function findBed(beds: BedRegistry, address: BedAddress): Readonly<KnownBed> {
  const known = beds.find(address);
  if (!known) throw new NotFoundException(`There is no bed ${bedKey(address)}.`);
  return known;
}

/** For routes: the bed's current stay, unless the query names another. One that moved on is no longer this bed's to show. */
export function findStay(beds: BedRegistry, address: BedAddress, query: { stay?: number }): Stay {
  const place = {
    ward: address.ward,
    bed: address.bed,
    stay: query.stay ?? findBed(beds, address).record.stay,
  };
  const found = beds.locate(place) ?? place;
  if (!('movedTo' in found)) return stayOf(found);
  throw new NotFoundException(`This stay went on in ${nameFrom(place, found.movedTo)}.`);
}

/** For routes that may add a bed. */
export function checkRoomFor(beds: BedRegistry, address: BedAddress, maxBeds: number): void {
  if (address.ward === SYSTEM_BED.ward) throw new ConflictException(`The ward ${address.ward} is reserved.`);
  if (!beds.find(address) && beds.count >= maxBeds)
    throw new ConflictException(`The monitor has ${beds.count} beds, which is the setting max.beds.`);
}
