import { copyFileSync, readdirSync } from 'node:fs';
import { loadSettings, startMonitor } from '@wardbeat/monitor';
import { synthesize } from '@wardbeat/simulators';
import { connectAsync } from 'mqtt';
import { beforeAll, describe, expect, test } from 'vitest';
import { encodeMessage, encodeRecord } from '../../apps/monitor/src/cluster/journal/records';
import { JOURNAL_STREAM, JOURNAL_SUBJECT } from '../../apps/monitor/src/cluster/nats/subjects';
import { streamOf } from '../../apps/monitor/src/cluster/signal/signal-streams';
import { Strips } from '../../apps/monitor/src/history/strips';
import { partitionOfStay } from '../../apps/monitor/src/signal/partition-of';
import { SignalFiles } from '../../apps/monitor/src/store/signal-files';
import { ChangeWriter } from '../../apps/monitor/src/ward/journal/change-writer';
import { missing } from '../support/availability';
import { storedS } from '../support/live-patient';
import { connectDevice, startTestMonitor } from '../support/monitor';
import { NATS_LOGIN, startNats } from '../support/nats';
import { scratchFolder } from '../support/processes';

const sinus = (durationS) => synthesize({ seed: 1, scenario: 'sinus', durationS }).block;

// The tests build on each other, with monitors in this process.
describe.skipIf(missing({ programs: ['nats-server'] }))('joining a cluster', () => {
  let nats;
  let [first, second]: any[] = [];

  const clusterSettings = (name) => ({
    servers: nats.urls,
    ...NATS_LOGIN,
    name,
    leaseS: 10,
    timeoutS: 2,
    logMegabytes: 100,
  });
  const join = (name, dataDir?) =>
    startTestMonitor({ dataDir, cluster: clusterSettings(name), retention: { maxMegabytes: 500 } });
  const device = (bed, user = `icu/${bed}`) =>
    connectDevice(nats.servers[0].mqttUrl, 'icu', bed, nats.login(user));
  const bedsOf = async (monitor) => (await monitor.get('/beds')).items?.map(({ bed }) => bed);

  async function storeWithBed(bed) {
    const alone = await startTestMonitor();
    await (await connectDevice(alone.mqttUrl, 'icu', bed)).play(sinus(5));
    await alone.close();
    return alone.dataDir;
  }

  beforeAll(async () => {
    nats = await startNats([
      ['icu/1', 'icu/2', 'icu/3'],
      ['--alarms', 'pager'],
    ]);
  });

  test.each([
    [{ password: 'wrong' }, 'NATS refused the login'],
    [{ partitions: 16 }, "does not map the devices' topics to 16 partitions"],
  ])('is refused with %j', async (change, message) => {
    const flags = { dataDir: scratchFolder(), cluster: { ...clusterSettings('wrong'), ...change } };
    await expect(startMonitor(loadSettings({ flags }))).rejects.toThrow(message);
  });

  test('the first instance brings its history, and the store of a later one is set aside', async () => {
    first = await join('first', await storeWithBed('old'));
    second = await join('second', await storeWithBed('other'));
    expect(await bedsOf(second)).toEqual(['old']);
    expect(await storedS(second, 'old')).toBe(5);
    expect(readdirSync(second.dataDir)).toContainEqual(expect.stringMatching(/^before-cluster-\d+\.db$/));
  });

  test('a device can feed only its own bed, and a pager gets the alarms', async () => {
    const pager = await connectAsync(nats.servers[1].mqttUrl, { ...nats.login('pager'), reconnectPeriod: 0 });
    const topics: string[] = [];
    await pager.on('message', (topic) => topics.push(topic)).subscribeAsync('ecg/+/+/alarms', { qos: 1 });
    await (await device('2', 'icu/1')).play(sinus(1));
    await (await device('1')).play(synthesize({ seed: 1, scenario: 'asystole', durationS: 18 }).block);
    await expect.poll(() => topics).toContain('ecg/icu/1/alarms');
    await pager.endAsync();
    expect(await bedsOf(first)).toEqual(['1', 'old']);
  });

  test('the journal ignores what is written under a lease that has ended', async () => {
    const seen = (bed, fence?) =>
      encodeRecord({ type: 'entry', entry: { type: 'bed-seen', ward: 'icu', bed, at: Date.now() }, fence });
    const records = [seen('fenced', { partition: 0, epoch: 0 }), seen('plain')];
    await nats.manager.jetstream().publish(JOURNAL_SUBJECT, encodeMessage('a-past-owner', records));
    for (const monitor of [first, second])
      await expect.poll(() => bedsOf(monitor)).toEqual(['1', 'old', 'plain']);
  });

  test('a patient who is moved and moved back has one history on every instance', async () => {
    const move = (from, bed) => first.request('POST', `/beds/icu/${from}/transfer`, { ward: 'icu', bed });
    await move('1', '3');
    await (await device('3')).play(sinus(4));
    await expect.poll(() => storedS(second, '3')).toBe(22);
    expect(await second.list('/alarms?ward=icu&bed=3&kind=asystole')).toHaveLength(1);
    await move('3', '1');
    await (await device('1')).play(sinus(3));
    await expect.poll(() => storedS(second, '1')).toBe(25);
    await first.request('DELETE', '/beds/icu/3');
  });

  test('the failing store of one instance raises one alarm on all, which names it', async () => {
    second.app.get(ChangeWriter).attempt(() => {
      throw new Error('disk full');
    });
    const alarms = async () => (await first.get('/alarms?kind=storage')).items;
    await expect
      .poll(alarms)
      .toMatchObject([{ state: 'cleared', reason: expect.stringMatching(/^second: .*disk full/) }]);
  });

  test('an instance that was away for longer than the journal reaches still gets all the history', async () => {
    await second.close();
    await (await device('2')).play(sinus(10));
    await expect.poll(() => storedS(first, '2')).toBe(10);
    await nats.manager.streams.purge(JOURNAL_STREAM, { keep: 5 });
    second = await join('second', second.dataDir);
    expect(await storedS(second, '2')).toBe(10);
    expect(await second.list('/alarms?kind=asystole')).toHaveLength(1);
  });

  test('signal lies in NATS, in streams with the retention settings, and in no instance', async () => {
    const streams = (await nats.manager.streams.list().next()).filter(({ config }) =>
      config.name.startsWith('WARDBEAT_'),
    );
    expect(new Set(streams.map(({ config }) => config.max_msg_size))).toEqual(new Set([2 ** 20]));
    const waveform = streams.filter(({ config }) => config.name.includes('WAVEFORM'));
    expect(waveform.map(({ config }) => config.max_age / 3.6e12)).toEqual(Array(8).fill(72));
    expect(waveform.filter(({ state }) => state.messages > 0)).toHaveLength(2);
    for (const { app } of [first, second]) {
      const sql = 'SELECT DISTINCT stay FROM minutes';
      expect(app.get(SignalFiles).all.flatMap(({ tables }) => tables.file.all(sql))).toEqual([
        { stay: 'icu/old/0' },
      ]);
    }
  });

  test("an alarm's strip is kept once for all, and outlasts the waveform", async () => {
    const [alarm] = await first.list('/alarms?kind=asystole');
    const path = `/alarms/${alarm.id}/strip`;
    const strip = await first.get(path);
    expect(strip.waveform).not.toEqual([]);
    for (const { app } of [first, second]) await app.get(Strips).run(Date.now() + 60_000);
    const partition = partitionOfStay({ ...alarm, origin: 'icu/1/0' }, 8);
    const keptIn = async (kind) =>
      (await nats.manager.streams.info(streamOf(kind, partition))).state.messages;
    const kept = await keptIn('strips');
    expect(kept).toBeGreaterThan(0);
    expect(kept).toBeLessThanOrEqual((await first.list('/alarms?bed=1')).length);

    await nats.manager.streams.purge(streamOf('waveform', partition));
    expect(await second.list('/beds/icu/1/waveform')).toEqual([]);
    expect(await second.get(path)).toEqual(strip);
    expect(second.app.get(SignalFiles).main.file.all('SELECT 1 FROM strips')).toEqual([]);
  });

  test('a backup has the signal too, and opens on a single machine', async () => {
    const dataDir = scratchFolder();
    copyFileSync((await second.request('POST', '/backups')).body.path, `${dataDir}/wardbeat.db`);
    const alone = await startTestMonitor({ dataDir });
    for (const bed of ['1', '2', 'old']) {
      for (const series of ['waveform', 'beats', 'rhythms', 'vitals', 'vitals?step=60']) {
        const path = `/beds/icu/${bed}/${series}`;
        expect(await alone.list(path), path).toEqual(await first.list(path));
      }
    }
    expect(await storedS(alone, '2')).toBe(10);
    const [{ id }] = await alone.list('/alarms?kind=asystole');
    expect(await alone.get(`/alarms/${id}/strip`)).toEqual(await first.get(`/alarms/${id}/strip`));
    await alone.close();
  });

  test('frames that come while no instance runs are analysed when one starts, and none twice', async () => {
    await second.close();
    await first.request('POST', '/beds/icu/1/discharge');
    await first.request('DELETE', '/beds/icu/1');
    await first.close();
    await (await device('3')).play(sinus(10));
    second = await join('second', second.dataDir);
    await expect.poll(() => storedS(second, '3').catch(() => 0)).toBe(10);
    expect(await storedS(second, '2')).toBe(10);
    expect(await bedsOf(second)).toEqual(['2', '3', 'old', 'plain']);
  });
});
