import { NotFoundException } from '@nestjs/common';
import { type BedAddress, bedKey } from '@wardbeat/protocol';
import type { Stay } from '../../store/segments/segment';
import type { BedRegistry, KnownBed } from '../../ward/beds/bed-registry';

/** For routes: the bed, or a 404. */
export function findBed(beds: BedRegistry, address: BedAddress): Readonly<KnownBed> {
  const known = beds.find(address);
  if (!known) throw new NotFoundException(`There is no bed ${bedKey(address)}.`);
  return known;
}

/** For routes: the bed's current stay, unless the query names another. */
export function findStay(beds: BedRegistry, address: BedAddress, query: { stay?: number }): Stay {
  return { ward: address.ward, bed: address.bed, stay: query.stay ?? findBed(beds, address).record.stay };
}
