import { describe } from 'vitest';
import { FRAMES_STREAM } from '../../apps/monitor/src/cluster/nats/subjects';
import { missing } from '../support/availability';
import { testInterruptedWard } from '../support/interrupted-ward';
import { connectDevice, serve } from '../support/monitor';
import { startNats } from '../support/nats';
import { clusterVariables } from './cluster-ward';

/** Lenient times for a loaded machine. */
const SETTINGS = { WARDBEAT_WORKERS: '0', WARDBEAT_CLUSTER_LEASE_S: '7', WARDBEAT_CLUSTER_TIMEOUT_S: '2' };

describe.skipIf(missing({ programs: ['nats-server'] }))('after another instance has taken over', () => {
  testInterruptedWard(async () => {
    const nats = await startNats([['icu']]);
    const start = (name) => serve([], { ...clusterVariables(nats, name), ...SETTINGS });
    const monitor = await start('first');
    const login = { ...nats.login('icu'), reconnectOnConnackError: true };
    return {
      monitor,
      connect: (bed, options) => connectDevice(nats.servers[0].mqttUrl, 'icu', bed, { ...options, ...login }),
      // Quicker than waiting out `cluster.replayS`.
      age: () => nats.manager.streams.purge(FRAMES_STREAM),
      async replace() {
        const second = await start('second');
        await monitor.stop('SIGKILL');
        return second;
      },
    };
  });
});
