import { setTimeout as sleep } from 'node:timers/promises';
import { Aedes } from 'aedes';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { connectDevice, startTestMonitor, until } from '../../../../../test/support/monitor';
import { Hosting } from '../../analysis/hosting';

const TOPIC = 'ecg/icu/1/samples';
const frame = (seq) => JSON.stringify({ fs: 360, unit: 'mV', seq, samples: [0.12, 0.15] });

/** A monitor with one bed, and what reaches its analysis and its broker. */
async function watched(deviceOptions = {}) {
  const monitor = await startTestMonitor();
  await monitor.request('POST', '/beds/icu/1/admit');
  const forward = vi.spyOn(monitor.app.get(Hosting), 'forward');
  const publish = vi.spyOn(Aedes.prototype, 'publish');
  const { client } = await connectDevice(monitor.mqttUrl, 'icu', '1', deviceOptions);
  return {
    monitor,
    client,
    analysed: () => forward.mock.calls.map(([, , payload]) => String(payload)),
    brokered: () => publish.mock.calls.filter(([{ topic }]) => topic === TOPIC).length,
  };
}

afterEach(() => vi.restoreAllMocks());

describe('the embedded broker', () => {
  it.each([0, 1] as const)('lets frames at QoS %d go straight to the analysis', async (qos) => {
    const { client, analysed, brokered } = await watched();
    const frames = Array.from({ length: 500 }, (_, seq) => frame(seq));
    await Promise.all(frames.map((payload) => client.publishAsync(TOPIC, payload, { qos })));
    await expect.poll(analysed).toEqual(frames);
    expect(brokered()).toBe(0);
  });

  it('lets no frame overtake a message that went through the broker', async () => {
    const { client, analysed } = await watched();
    const messages = Array.from({ length: 60 }, (_, seq) => (seq % 20 === 5 ? 'online' : frame(seq)));
    const topicOf = (payload) => (payload === 'online' ? 'ecg/icu/1/status' : TOPIC);
    await Promise.all(messages.map((payload) => client.publishAsync(topicOf(payload), payload, { qos: 1 })));
    await expect.poll(analysed).toEqual(messages);
  });

  it('gives frames to a client that subscribes to them, for as long as it is there', async () => {
    const { monitor, client, brokered } = await watched();
    const { client: reader } = await connectDevice(monitor.mqttUrl, 'icu', '2');
    const heard = [];
    reader.on('message', (_, payload) => heard.push(String(payload)));
    await reader.subscribeAsync(['ecg/+/+/alarms', 'commands/#']);
    await client.publishAsync(TOPIC, frame(0), { qos: 1 });
    expect(brokered()).toBe(0);

    await reader.subscribeAsync('ecg/icu/#');
    await client.publishAsync(TOPIC, frame(1), { qos: 1 });
    await expect.poll(() => heard).toContain(frame(1));

    await reader.endAsync();
    let seq = 2;
    await until(async () => {
      const before = brokered();
      await client.publishAsync(TOPIC, frame(seq++), { qos: 1 });
      await sleep(20);
      return brokered() === before;
    });
  });

  it('keeps a device connected that sends frames and no pings, and not once it stops', async () => {
    const { client } = await watched({ keepalive: 2 });
    client.keepaliveManager.destroy();
    client.reschedulePing = () => {};
    for (let seq = 0; seq < 40; seq++) {
      client.publish(TOPIC, frame(seq));
      await sleep(100);
    }
    expect(client.connected).toBe(true);
    await expect.poll(() => client.connected).toBe(false);
  });

  it('takes all that a device sent before it hung up', async () => {
    const { client, analysed } = await watched();
    const frames = Array.from({ length: 2000 }, (_, seq) => frame(seq));
    for (const payload of frames) client.publish(TOPIC, payload, { retain: true });
    client.stream.end();
    await expect.poll(analysed).toEqual(frames);
  });
});
