import type { Alarm, BeatShape } from '@wardbeat/protocol';
import type { InfluxTally } from '../common/influx-tally';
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

/** The signal around an alarm, as it was stored: most strips are never looked at. It may reach a little further. */
export interface PackedStrip {
  readonly waveform: Uint8Array;
  readonly beats: string;
}

/** A place for strips that all instances share. */
export interface SharedStrips {
  /** Whether this instance is the first to see to the alarm's strip. */
  isOwn(alarm: Alarm): boolean;
  find(stay: Stay, alarm: Alarm): Promise<PackedStrip | undefined>;
  keep(stay: Stay, alarm: Alarm, strip: PackedStrip): Promise<void>;
}

/** How the main thread reaches the partitions, which write their signal themselves. */
export abstract class SignalHome {
  /** Where signal lies, besides the store's files. */
  abstract readonly sources: readonly SignalSource[];
  abstract readonly logs: readonly PartitionLog[];
  /** Without it, strips are kept in the store's main file. */
  abstract readonly strips?: SharedStrips;
  /** Partitions may write to InfluxDB themselves. */
  abstract readonly influxTally: InfluxTally;

  /** From the stay's running analysis, if it has any. */
  abstract latestShapes(stay: Stay): Promise<BeatShape[] | undefined>;

  /** Has the writer of a live file delete some expired rows, and gives their number. */
  abstract deleteOldest(partition: number, expiry: Expiry): Promise<number>;

  /** Writes the store and all signal, as they are at one moment, as one file. */
  abstract backUp(path: string): Promise<void>;
}
