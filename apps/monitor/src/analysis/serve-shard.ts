import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import type { DeviceProfile } from '@wardbeat/devices';
import type { ShardCommand, ShardReport } from './messages';
import { emptyReport } from './report-draft';
import { Shard } from './shard';
import { passOn } from './shard-site';

/** About a second and a half of batches and ticks. More would save little, and keep the first bed waiting. */
const MAX_COMMANDS_AT_ONCE = 150;

/** Runs one shard in this worker thread. */
export function serveShard(profiles: DeviceProfile[], filter = passOn): void {
  const send = (report: ShardReport): void => parentPort?.postMessage(report);
  const shard = new Shard(profiles, (report) => filter(report, send));
  parentPort?.on('message', (first: ShardCommand) => shard.handle(first, ...queuedCommands()));
  // This tells the host that the thread is up. A tick would not do: in a replay the next would set the clock back.
  send(emptyReport());
}

function* queuedCommands(): Generator<ShardCommand> {
  for (let count = 1; parentPort && count < MAX_COMMANDS_AT_ONCE; count++) {
    const queued = receiveMessageOnPort(parentPort);
    if (!queued) return;
    yield queued.message as ShardCommand;
  }
}
