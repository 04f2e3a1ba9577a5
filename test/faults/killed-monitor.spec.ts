import { describe } from 'vitest';
import { testInterruptedWard } from '../support/interrupted-ward';
import { connectDevice, serve } from '../support/monitor';
import { freePort } from '../support/ports';
import { scratchFolder } from '../support/processes';

describe('after kill -9 and a new start', () => {
  testInterruptedWard(async () => {
    const flags = ['--data-dir', scratchFolder(), '--mqtt-port', await freePort()];
    const start = () => serve(flags, { WARDBEAT_WORKERS: '1' });
    const monitor = await start();
    return {
      monitor,
      connect: (bed, options) => connectDevice(monitor.mqttUrl, 'icu', bed, options),
      age: () => {},
      async replace() {
        await monitor.stop('SIGKILL');
        return start();
      },
    };
  });
});
