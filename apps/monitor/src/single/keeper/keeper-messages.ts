/* What the main thread and a partition's keeper say to each other. */
import type { MessagePort } from 'node:worker_threads';
import type { DeviceProfile } from '@wardbeat/devices';
import type { InfluxTally } from '../../common/influx-tally';
import type { InfluxSettings } from '../../settings/output-settings';
import type { Settings } from '../../settings/schema';
import type { Interest } from '../../signal/interest';
import type { Expiry } from '../../store/oldest-rows';
import type { Segment, Stay } from '../../store/segments/segment';

export interface KeeperPlan {
  readonly path: string;
  readonly influx?: InfluxSettings;
  readonly tally: InfluxTally;
  readonly port: MessagePort;
}

export interface WorkerPlan extends KeeperPlan {
  readonly profiles: DeviceProfile[];
  readonly logLevel: Settings['logLevel'];
}

export type KeeperRequest =
  | { type: 'watch'; interest: Interest }
  | { type: 'shapes'; stay: Stay }
  | { type: 'write'; segment: Segment }
  | { type: 'delete'; expiry: Expiry };

export interface WriteFailure {
  type: 'failure';
  message: string;
  lostSegments: number;
}

/** Every request gets one answer, in the order asked. */
export type KeeperMessage = { type: 'answer'; value: unknown } | WriteFailure;
