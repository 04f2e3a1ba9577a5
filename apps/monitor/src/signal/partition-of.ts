import { type Stay, stayKey } from '../store/segments/segment';

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** By the 32-bit FNV-1a hash of an ASCII text, as NATS's `partition` function does it. */
export function partitionOfKey(key: string, partitions: number): number {
  let hash = FNV_OFFSET;
  for (let index = 0; index < key.length; index++) hash = Math.imul(hash ^ key.charCodeAt(index), FNV_PRIME);
  return (hash >>> 0) % partitions;
}

/** The partition that keeps the stay's signal. */
export function partitionOfStay(stay: Stay, partitions: number): number {
  return partitionOfKey(stayKey(stay), partitions);
}
