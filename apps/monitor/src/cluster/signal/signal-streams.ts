/*
 * Each partition has a stream for each kind of signal, as a stream has one age limit, and is read block by block.
 * A subject is one series of one stay: `wardbeat.<kind>.<partition>.<ward>.<bed>.<stay>.<series>`.
 */
import type { StreamConfig } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import type { Settings } from '../../settings/schema';
import { partitionOfStay } from '../../signal/partition-of';
import { type Stay, stayKey } from '../../store/segments/segment';
import type { Series } from '../../store/signal-source';
import type { Nats } from '../nats/nats';
import { keepStream, MEGABYTE } from '../nats/streams';

const HOUR_MS = 3_600_000;
const UNLIMITED = -1;
/** About a century. NATS counts in nanoseconds, in 64 bits. */
const MAX_AGE_MS = 3e12;
/** A message that NATS has not confirmed by then is given up. */
export const REPEATED_FOR_MS = 30_000;

/** Of `retention.maxMegabytes`. A stay has one snapshot, which never goes for want of room. */
const SHARES = { waveform: 0.4, events: 0.35, trends: 0.05, snapshots: 0, strips: 0.2 };

export type Kind = keyof typeof SHARES;

/** One series of one stay. */
export interface Place {
  readonly stream: string;
  readonly subject: string;
}

export function streamOf(kind: Kind, partition: number): string {
  return `WARDBEAT_${kind.toUpperCase()}_${partition}`;
}

export function subjectsOf(kind: Kind, partition: number): string {
  return `wardbeat.${kind}.${partition}.>`;
}

export function placeOf(stay: Stay, series: Series | Kind, partitions: number): Place {
  const kind = series in SHARES ? (series as Kind) : 'trends';
  const partition = partitionOfStay(stay, partitions);
  const subject = subjectsOf(kind, partition).replace('>', `${stayKey(stay).replaceAll('/', '.')}.${series}`);
  return { stream: streamOf(kind, partition), subject };
}

/** The rows that came after later ones, such as a gap that a device filled in. The others are then in order. */
export function latePlaceOf({ stream, subject }: Place): Place {
  return { stream, subject: `${subject}.late` };
}

export function stayOfSubject(subject: string): Stay {
  const [ward, bed, stay] = subject.split('.').slice(3);
  return { ward, bed, stay: Number(stay) };
}

/** Creates the streams, or gives them the retention settings. */
export async function openSignalStreams(nats: Nats, { cluster, retention }: Settings): Promise<void> {
  const hoursOf: Partial<Record<Kind, number>> = {
    waveform: retention.waveformHours,
    strips: 24 * retention.alarmDays,
  };
  const configOf = (kind: Kind, partition: number): Partial<StreamConfig> => {
    const ageMs = HOUR_MS * (hoursOf[kind] ?? 24 * retention.eventDays);
    const maxAgeMs = Math.min(MAX_AGE_MS, Math.max(REPEATED_FOR_MS, Math.round(ageMs)));
    return {
      subjects: [subjectsOf(kind, partition)],
      num_replicas: cluster.replicas,
      max_age: nanos(maxAgeMs),
      max_bytes:
        Math.round((SHARES[kind] * retention.maxMegabytes * MEGABYTE) / cluster.partitions) || UNLIMITED,
      max_msgs_per_subject: kind === 'snapshots' ? 1 : UNLIMITED,
      duplicate_window: nanos(REPEATED_FOR_MS),
    };
  };
  for (let partition = 0; partition < cluster.partitions; partition++) {
    await Promise.all(
      (Object.keys(SHARES) as Kind[]).map((kind) =>
        keepStream(nats, streamOf(kind, partition), configOf(kind, partition)),
      ),
    );
  }
}
