import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { Aedes } from 'aedes';
import { connectAsync } from 'mqtt';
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

  it('takes frames over WebSocket on the same port, and gives them to a reader there', async () => {
    const { monitor, analysed } = await watched();
    const url = `${monitor.mqttUrl.replace('mqtt:', 'ws:')}/mqtt`;
    const { client } = await connectDevice(url, 'icu', '1');
    const frames = Array.from({ length: 500 }, (_, seq) => frame(seq));
    await Promise.all(frames.map((payload) => client.publishAsync(TOPIC, payload, { qos: 1 })));
    await expect.poll(analysed).toEqual(frames);

    await client.subscribeAsync(TOPIC);
    const heard = new Promise((resolve) => client.once('message', (_, payload) => resolve(String(payload))));
    client.publish(TOPIC, frame(500));
    expect(await heard).toBe(frame(500));
  });

  it('lets in only the pages that it is told to, and says why it refuses a client', async () => {
    const { mqttUrl } = await startTestMonitor({ mqtt: { port: 0, origins: ['https://gateway.test/'] } });
    const warn = vi.spyOn(Logger.prototype, 'warn');
    const tryWith = (scheme, options) =>
      connectAsync(mqttUrl.replace('mqtt:', scheme), { reconnectPeriod: 0, ...options }, false).then(
        (client) => client.endAsync().then(() => 'in'),
        (error) => error.code ?? 'out',
      );
    const page = (headers) => tryWith('ws:', { wsOptions: { headers } });

    expect(await page({ Origin: 'https://gateway.test' })).toBe('in');
    expect(await page({ Origin: 'https://other.test' })).toBe('out');
    expect(await page({ Origin: 'http://other.test', Host: 'other.test' })).toBe('out');
    expect(await tryWith('mqtts:', {})).not.toBe('in');
    // Code 1 is "unacceptable protocol version".
    for (const scheme of ['mqtt:', 'ws:']) expect(await tryWith(scheme, { protocolVersion: 5 })).toBe(1);
    expect(warn.mock.calls.flat()).toEqual(
      [/mqtt.origins/, /Host must be localhost/, /speaks TLS/, /MQTT 5.*3.1.1/].map((cause) =>
        expect.stringMatching(cause),
      ),
    );
  });

  it('retains no frame, and only so much of the rest', async () => {
    const { monitor, client, analysed } = await watched();
    const retain = (topic, payload) => client.publishAsync(topic, payload, { qos: 1, retain: true });
    for (const topic of [TOPIC, 'ecg/no such/1/samples', 'grown', 'ecg/icu/1/status'])
      await retain(topic, frame(0));
    await retain('grown', Buffer.alloc(70_000));
    for (let n = 0; n < 300; n++) await retain(`other/${n}`, Buffer.alloc(60_000));
    await retain('other/0', '');
    await retain('last', Buffer.alloc(60_000));
    expect(analysed()).toContain(frame(0));

    const { client: reader } = await connectDevice(monitor.mqttUrl, 'icu', '2');
    const topics = [];
    reader.on('message', (topic) => topics.push(topic));
    await reader.subscribeAsync('#');
    await expect.poll(() => topics).toContain('last');
    expect(topics.filter((topic) => !topic.startsWith('other/'))).toEqual(['ecg/icu/1/status', 'last']);
    expect(topics).toHaveLength(1 + Math.floor(2 ** 24 / 60_420));
  });

  it('takes all that a device sent before it hung up', async () => {
    const { client, analysed } = await watched();
    const frames = Array.from({ length: 2000 }, (_, seq) => frame(seq));
    for (const payload of frames) client.publish(TOPIC, payload, { retain: true });
    client.stream.end();
    await expect.poll(analysed).toEqual(frames);
  });
});
