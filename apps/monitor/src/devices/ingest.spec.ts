import { synthesize } from '@wardbeat/simulators';
import { describe, expect, it, vi } from 'vitest';
import { connectDevice, connectLive, startTestMonitor } from '../../../../test/support/monitor';
import { Hosting } from '../analysis/hosting';
import { Shard } from '../analysis/shard';

const frame = JSON.stringify({ fs: 360, unit: 'mV', samples: [0.12, 0.15] });
const causes = async (monitor) =>
  (await monitor.list('/rejected-frames')).map(({ topic, cause, count }) => [topic, cause, count]).sort();

describe('ingest', () => {
  it('counts bad frames by topic and cause, and makes a bed only of a good one', async () => {
    const monitor = await startTestMonitor({ max: { beds: 1 } });
    const { client } = await connectDevice(monitor.mqttUrl, 'icu', '1');
    const messages = [
      ['icu/stray', 'hello'],
      ['icu/1', frame],
      ['icu/1', '{"fs": 5, "samples": [1]}'],
      ['icu/1', '{"fs": 5, "samples": [1]}'],
      ['icu/1', Buffer.alloc(2 ** 21)],
      ['icu/2', frame],
      ['icu/bed 3', frame],
      ['_system/monitor', frame],
    ];
    for (const [key, payload] of messages)
      await client.publishAsync(`ecg/${key}/samples`, payload, { qos: 1 });

    await expect
      .poll(() => causes(monitor))
      .toEqual([
        ['ecg/_system/monitor/samples', 'bad-topic', 1],
        ['ecg/icu/1/samples', 'bad-rate', 2],
        ['ecg/icu/1/samples', 'too-large', 1],
        ['ecg/icu/2/samples', 'too-many-beds', 1],
        ['ecg/icu/bed 3/samples', 'bad-topic', 1],
        ['ecg/icu/stray/samples', 'malformed', 1],
      ]);
    expect(await monitor.list('/beds')).toMatchObject([{ bed: '1' }]);
    expect(await (await fetch(`${monitor.httpUrl}/metrics`)).text()).toContain(
      'wardbeat_rejected_frames_total{cause="bad-rate"} 2',
    );
  });

  it('closes a connection as soon as it announces a huge packet', async () => {
    const monitor = await startTestMonitor();
    const { client } = await connectDevice(monitor.mqttUrl, 'icu', '1', { keepalive: 0 } as any);
    const publishOf256Megabytes = Buffer.from([0x30, 0xff, 0xff, 0xff, 0x7f]);
    client.stream.write(publishOf256Megabytes);
    await expect.poll(() => client.connected).toBe(false);
  });

  it('stores all that it has acknowledged before it stops', async () => {
    const first = await startTestMonitor();
    await (await connectDevice(first.mqttUrl, 'icu', '1')).play(synthesize({ seed: 1, durationS: 15 }).block);
    await first.close();

    const second = await startTestMonitor({ dataDir: first.dataDir });
    expect((await second.list('/beds/icu/1/waveform')).flatMap(({ leads }) => leads.II)).toHaveLength(
      15 * 360,
    );
  });

  it('sheds some beds whole and says so when the analysis does not keep up', async () => {
    const monitor = await startTestMonitor({ limits: { noSignalS: 60 } });
    const client = await connectLive(monitor.httpUrl);
    const beds = ['1', '2', '3', '4', '5'].map((bed) => ({ ward: 'icu', bed }));
    for (const { bed } of beds) await monitor.request('POST', `/beds/icu/${bed}/admit`);
    const host = monitor.app.get(Hosting);
    const offer = (address, bytes) =>
      host.forward(address, `ecg/icu/${address.bed}/samples`, new Uint8Array(bytes), Date.now());

    const handle = vi.spyOn(Shard.prototype, 'handle');
    for (let megabytes = 0; megabytes < 200; megabytes++) offer(beds[megabytes % beds.length], 2 ** 20);
    await client.waitFor({ kind: 'overload', state: 'raised' });
    const taken = handle.mock.calls.flatMap(([command]) =>
      command.type === 'messages' ? command.batch.topics : [],
    );
    handle.mockRestore();

    expect(taken.length).toBeLessThanOrEqual(64);
    expect(new Set(taken.slice(-3)).size).toBe(1);
    expect(await (await fetch(`${monitor.httpUrl}/metrics`)).text()).toContain('wardbeat_overloaded 1');
  });
});
