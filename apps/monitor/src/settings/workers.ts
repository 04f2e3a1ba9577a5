import { availableParallelism } from 'node:os';
import type { Settings } from './schema';

const MAX_DEFAULT_WORKERS = 8;

/** On a single machine. With 0, the analysis runs in the main thread. */
export function workerCount({ workers }: Settings): number {
  return workers ?? Math.min(MAX_DEFAULT_WORKERS, availableParallelism() - 1);
}

/** A single machine has a partition for each worker. A cluster's lie in NATS. */
export function localPartitionCount(settings: Settings): number {
  return settings.cluster.servers.length > 0 ? 0 : Math.max(1, workerCount(settings));
}
