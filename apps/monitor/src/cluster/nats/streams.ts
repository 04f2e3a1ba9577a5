import { randomUUID } from 'node:crypto';
import { JetStreamApiCodes, JetStreamApiError, type StreamConfig, type StreamInfo } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { InputError, MAX_FRAME_BYTES } from '@wardbeat/protocol';
import type { ClusterSettings } from '../../settings/cluster-settings';
import { checkVersion, JOURNAL_VERSION } from '../journal/records';
import { keepTrying } from './keep-trying';
import type { Nats } from './nats';
import { FRAMES_STREAM, FRAMES_SUBJECT, JOURNAL_STREAM, JOURNAL_SUBJECT } from './subjects';

export const MEGABYTE = 1e6;
/** A frame's own limit, and what NATS takes by default. It holds even where `max_payload` was raised. */
export const MAX_MESSAGE_BYTES = MAX_FRAME_BYTES;
const NO_ROOM = 10047;
/** After an outage longer than this, working through old frames would only hold up the present alarms. */
const FRAMES_KEPT_MS = 3_600_000;

/** Kept as the journal's description, so that NATS settles who was first when several instances start. */
interface Charter {
  version: number;
  clusterId: string;
  /** The id of the store that all others are copied from. */
  founder: string;
  partitions: number;
}

export interface JournalInfo extends Charter {
  firstSeq: number;
  lastSeq: number;
}

/** Creates the two streams unless they exist. An existing one only gets the cap on a message's size. */
export async function openStreams(
  nats: Nats,
  { partitions, replicas, logMegabytes }: ClusterSettings,
  storeId: string,
): Promise<JournalInfo> {
  const common = { num_replicas: replicas, max_bytes: Math.round(logMegabytes * MEGABYTE) };
  const proposal: Charter = {
    version: JOURNAL_VERSION,
    clusterId: randomUUID(),
    founder: storeId,
    partitions,
  };
  const { config, state } = await openStream(nats, JOURNAL_STREAM, {
    ...common,
    subjects: [JOURNAL_SUBJECT],
    description: JSON.stringify(proposal),
  });
  const charter = JSON.parse(config.description ?? '{}') as Charter;
  checkVersion(charter.version);
  if (charter.partitions !== partitions) {
    throw new InputError(`cluster.partitions is ${partitions}, but the cluster has ${charter.partitions}.`);
  }
  await openStream(nats, FRAMES_STREAM, {
    ...common,
    subjects: [`${FRAMES_SUBJECT}.>`],
    max_age: nanos(FRAMES_KEPT_MS),
  });
  return { ...charter, firstSeq: state.first_seq, lastSeq: state.last_seq };
}

/** Like `openStream`, but an existing stream gets the limits of `config`. */
export function keepStream(nats: Nats, name: string, config: Partial<StreamConfig>): Promise<StreamInfo> {
  return openStream(nats, name, config, { max_age: config.max_age, max_bytes: config.max_bytes });
}

function openStream(
  { manager }: Nats,
  name: string,
  config: Partial<StreamConfig>,
  ownLimits: Partial<StreamConfig> = {},
): Promise<StreamInfo> {
  const limits = { ...ownLimits, max_msg_size: MAX_MESSAGE_BYTES };
  const hasCode = (error: unknown, code: number): boolean =>
    error instanceof JetStreamApiError && error.code === code;
  return keepTrying(`open the JetStream stream ${name}`, async () => {
    try {
      const info = await manager.streams.info(name).catch(async (error: unknown) => {
        if (!hasCode(error, JetStreamApiCodes.StreamNotFound)) throw error;
        await manager.streams.add({ name, ...config, ...limits });
        return manager.streams.info(name);
      });
      const isAsWanted = Object.entries(limits).every(
        ([key, value]) => info.config[key as keyof StreamConfig] === value,
      );
      if (!isAsWanted) await manager.streams.update(name, limits);
      return info;
    } catch (error) {
      if (!hasCode(error, NO_ROOM)) throw error;
      throw new InputError(
        `NATS has no room for the stream ${name}. Each server sets aside retention.maxMegabytes and twice ` +
          'cluster.logMegabytes: lower those, or give NATS more disk.',
      );
    }
  });
}
