import { synthesize } from '@wardbeat/simulators';
import { describe, expect, it } from 'vitest';
import { connectDevice, connectLive, startTestMonitor } from '../../../../../test/support/monitor';
import { Metrics } from '../../health/metrics';
import { technicalEvent } from '../../ward/alarms/technical-event';
import { Journal } from '../../ward/journal/journal';

const bigeminy = synthesize({ seed: 1, scenario: 'bigeminy', durationS: 30 }).block;

async function monitorWith(...beds) {
  const monitor = await startTestMonitor({ limits: { noSignalS: 60 }, max: { webSockets: 3 } });
  for (const key of beds) await monitor.request('POST', `/beds/${key}/admit`);
  let t = Date.now();
  /** Each change is a kind and a state: 'afib raised'. */
  const conditions = (changes, reason = '') =>
    monitor.app.get(Journal).append(
      ...changes.map((change) => {
        const [kind, state] = change.split(' ');
        const event = technicalEvent({ kind, state, t: t++, reason });
        return { type: 'condition', ward: 'icu', bed: '1', stay: 1, at: Date.now(), event };
      }),
    );
  return { ...monitor, conditions };
}

const alarmsOf = (client) => client.matching({ type: 'alarm' }).map(({ kind, state }) => `${kind} ${state}`);
const flapping = (times) => Array.from({ length: times }, () => ['noise raised', 'noise cleared']).flat();

describe('/ws', () => {
  it('gives a client that sends nothing the open alarms, then live alarms and heartbeats', async () => {
    const monitor = await monitorWith('icu/1');
    await monitor.conditions(['afib raised', 'noise raised', 'noise cleared']);
    const client = await connectLive(monitor.httpUrl);
    await (await connectDevice(monitor.mqttUrl, 'icu', '2')).play(bigeminy);

    expect(client.messages.slice(0, 2)).toMatchObject([{ kind: 'afib' }, { type: 'synced', seq: 3 }]);
    await client.waitFor({
      type: 'alarm',
      ward: 'icu',
      bed: '2',
      kind: 'bigeminy',
      priority: 'low',
      state: 'raised',
    });
    await client.waitFor({ type: 'heartbeat' });
    expect(client.matching({ type: 'beat' })).toEqual([]);
  });

  it('filters by ward, bed and type, and sends waveform only for named beds', async () => {
    const monitor = await monitorWith();
    const client = await connectLive(monitor.httpUrl);
    client.send({ type: 'subscribe', wards: ['icu'], beds: ['west/1'], types: ['rhythm', 'waveform'] });
    client.send({ type: 'watch', beds: ['east/1'] });
    client.send('nonsense');
    await client.waitFor({ type: 'error' });
    for (const key of ['west/2', 'icu/1', 'west/1', 'east/1']) {
      const [ward, bed] = key.split('/');
      await (await connectDevice(monitor.mqttUrl, ward, bed)).play(bigeminy);
    }
    await client.waitFor({ ward: 'east', type: 'rhythm' });

    const typesOf = (ward, bed) =>
      [...new Set(client.matching({ ward, bed }).map(({ type }) => type))].sort();
    expect(typesOf('west', '2')).toEqual([]);
    expect(typesOf('icu', '1')).toEqual(['rhythm']);
    expect(typesOf('west', '1')).toEqual(['rhythm', 'waveform']);
    expect(typesOf('east', '1')).toEqual(['beat', 'rhythm', 'vitals', 'waveform']);
  });

  it('resumes after the last alarm event, with nothing missed or doubled', async () => {
    const monitor = await monitorWith('icu/1');
    await monitor.conditions(['afib raised', 'lead-off raised']);
    const { seq } = await (await connectLive(monitor.httpUrl)).waitFor({ type: 'synced' });
    const missed = ['lead-off cleared', ...flapping(400), 'pause raised'];
    await monitor.conditions(missed);

    const client = await connectLive(monitor.httpUrl, `after=${seq}`);
    expect(alarmsOf(client)).toEqual(['afib raised', ...missed]);
    expect(client.matching({ type: 'synced' })[0].openAlarmIds).toHaveLength(2);
  });

  it('sheds waveform for a stalled client, holds up no other, and loses no alarm', async () => {
    const monitor = await monitorWith('icu/1');
    const [stalled, healthy] = [
      await connectLive(monitor.httpUrl, 'watch=icu/2'),
      await connectLive(monitor.httpUrl),
    ];
    stalled.socket.pause();
    const changes = flapping(150);
    await monitor.conditions(changes, 'x'.repeat(100_000));
    await (await connectDevice(monitor.mqttUrl, 'icu', '2')).play(bigeminy);
    await healthy.waitFor({ kind: 'bigeminy' });
    await expect
      .poll(() => monitor.app.get(Metrics).registry.metrics())
      .toMatch(/^wardbeat_websocket_shed_total [1-9]/m);

    stalled.socket.resume();
    await stalled.waitFor({ kind: 'bigeminy' });
    expect(alarmsOf(stalled).slice(0, changes.length)).toEqual(changes);
    expect(stalled.matching({ type: 'synced' }).length).toBeGreaterThan(1);
  });

  it('refuses a wrong subscription, and a client too many', async () => {
    const monitor = await monitorWith();
    await expect(connectLive(monitor.httpUrl, 'types=everything')).rejects.toThrow('400');
    for (let client = 0; client < 3; client++) await connectLive(monitor.httpUrl);
    await expect(connectLive(monitor.httpUrl)).rejects.toThrow('503');
  });
});
