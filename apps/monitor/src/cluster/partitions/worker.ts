/* The entry point of a partition's thread. */
import { workerData } from 'node:worker_threads';
import type { DeviceProfile } from '@wardbeat/devices';
import { serveShard } from '../../analysis/serve-shard';

serveShard(workerData as DeviceProfile[]);
