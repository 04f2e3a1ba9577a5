import { randomUUID } from 'node:crypto';
import { JetStreamApiCodes, JetStreamApiError, type StreamConfig, type StreamInfo } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { InputError } from '@wardbeat/protocol';
import type { ClusterSettings } from '../../settings/cluster-settings';
import { checkVersion, JOURNAL_VERSION } from '../journal/records';
import { keepTrying } from './keep-trying';
import type { Nats } from './nats';
import { FRAMES_STREAM, FRAMES_SUBJECT, JOURNAL_STREAM, JOURNAL_SUBJECT } from './subjects';

const MEGABYTE = 1e6;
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

/** Creates the two streams unless they exist. The settings of an existing stream are left as they are. */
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

function openStream({ manager }: Nats, name: string, config: Partial<StreamConfig>): Promise<StreamInfo> {
  return keepTrying(`open the JetStream stream ${name}`, async () => {
    try {
      return await manager.streams.info(name);
    } catch (error) {
      if (!(error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound))
        throw error;
      await manager.streams.add({ name, ...config });
      return manager.streams.info(name);
    }
  });
}
