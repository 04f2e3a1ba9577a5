/* The entry point of a worker thread: one shard. */
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import type { DeviceProfile } from '@wardbeat/devices';
import type { ShardCommand } from './messages';
import { emptyReport } from './report-draft';
import { Shard } from './shard';

/** About a second and a half of batches and ticks. More would save little, and keep the first bed waiting. */
const MAX_COMMANDS_AT_ONCE = 150;

const shard = new Shard(workerData as DeviceProfile[], (report) => parentPort?.postMessage(report));
parentPort?.on('message', (first: ShardCommand) => shard.handle(first, ...queuedCommands()));
// This tells the host that the thread is up. A tick would not do: in a replay the next would set the clock back.
parentPort?.postMessage(emptyReport());

function* queuedCommands(): Generator<ShardCommand> {
  for (let count = 1; parentPort && count < MAX_COMMANDS_AT_ONCE; count++) {
    const queued = receiveMessageOnPort(parentPort);
    if (!queued) return;
    yield queued.message as ShardCommand;
  }
}
