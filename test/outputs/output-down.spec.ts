import { synthesize } from '@wardbeat/simulators';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { OutputWatch } from '../../apps/monitor/src/health/output-watch';
import { connectDevice, startTestMonitor } from '../support/monitor';
import { WEBHOOK_SECRET } from '../support/outputs';
import { startReceiver } from '../support/receiver';

const MINUTE_MS = 60_000;

afterEach(() => vi.restoreAllMocks());

describe('the watch on the outputs', () => {
  function watching() {
    const [watch, queue] = [new OutputWatch(), { position: 0, isWaiting: true }];
    watch.watch('InfluxDB', queue);
    return { queue, at: (minutes, isRaised = false) => watch.trouble(minutes * MINUTE_MS, isRaised) };
  }

  it('counts five minutes from when something began to wait, or was last taken', () => {
    const { queue, at } = watching();
    queue.isWaiting = false;
    expect([at(0), at(60)]).toEqual([undefined, undefined]);
    queue.isWaiting = true;
    expect([at(61), at(65)]).toEqual([undefined, undefined]);
    queue.position++;
    expect([at(66), at(67), at(71.9), at(72)]).toEqual([
      undefined,
      undefined,
      undefined,
      expect.stringContaining('InfluxDB'),
    ]);
  });

  it('keeps up an alarm from before a restart until something is taken', () => {
    const { queue, at } = watching();
    expect(at(0, true)).toContain('InfluxDB');
    queue.position++;
    expect([at(1, true), at(2, true)]).toEqual([undefined, undefined]);
  });
});

it.each([
  ['the webhook', 503],
  ['the webhook', 400],
  ['InfluxDB', 503],
])(
  'output-down is raised while %s answers %i, and cleared when it takes something',
  async (output, status) => {
    const receiver = await startReceiver();
    receiver.answer = () => status;
    const { url } = receiver;
    const webhook = { url, secret: WEBHOOK_SECRET, priorities: ['high', 'technical'] };
    const monitor = await startTestMonitor(output === 'InfluxDB' ? { influx: { url } } : { webhook });
    const play = async (bed) => {
      const device = await connectDevice(monitor.mqttUrl, 'icu', bed, { startMs: Date.now() - 20_000 });
      await device.play(synthesize({ scenario: 'vtach', durationS: 20 }).block);
    };
    for (const bed of ['1', '2', '3']) await play(bed);

    // Each look sets the clock on by two minutes.
    const realNow = Date.now;
    let aheadMs = 0;
    vi.spyOn(Date, 'now').mockImplementation(() => realNow() + aheadMs);
    const later = () => {
      aheadMs += 2 * MINUTE_MS;
      return monitor.list('/alarms?kind=output-down');
    };
    const alarm = { ward: '_system', priority: 'technical', reason: expect.stringContaining(output) };
    await expect.poll(later).toMatchObject([{ ...alarm, state: 'raised' }]);

    receiver.answer = () => 204;
    await play('4');
    await expect.poll(async () => (await later()).map(({ state }) => state)).not.toContain('raised');
  },
);
