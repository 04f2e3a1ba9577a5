import type { BeatShape } from '@wardbeat/protocol';
import type { Expiry } from '../store/oldest-rows';
import type { Stay } from '../store/segments/segment';
import type { EventLog, SignalSource } from '../store/signal-source';

/** The events of a partition that lie outside the store's files. */
export interface PartitionLog extends EventLog {
  /** Never the same for two logs, as a cursor goes by it. */
  readonly name: string;
  /** Whether this instance is the one to feed them to InfluxDB. */
  isHeld(): boolean;
}

/** How the main thread reaches the partitions, which write their signal themselves. */
export abstract class SignalHome {
  /** Where signal lies, besides the store's files. */
  abstract readonly sources: readonly SignalSource[];
  abstract readonly logs: readonly PartitionLog[];
  /** Points that InfluxDB refused of those that the partitions sent themselves. */
  abstract readonly influxRefused: number;

  /** From the stay's running analysis, if it has any. */
  abstract latestShapes(stay: Stay): Promise<BeatShape[] | undefined>;

  /** Has the writer of a live file delete some expired rows, and gives their number. */
  abstract deleteOldest(partition: number, expiry: Expiry): Promise<number>;

  /** Writes the store and all signal, as they are at one moment, as one file. */
  abstract backUp(path: string): Promise<void>;
}
