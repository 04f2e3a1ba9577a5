import { once } from 'node:events';
import { beforeAll, describe, expect, test } from 'vitest';
import { FRAMES_STREAM } from '../../apps/monitor/src/cluster/nats/subjects';
import { missing } from '../support/availability';
import { storedS } from '../support/live-patient';
import { connectLive, until } from '../support/monitor';
import { acceptedMessages, delivered, metric } from '../support/outputs';
import { PARTITIONS, startClusterWard } from './cluster-ward';

/** Lenient times for a loaded machine, and a replay so short that it starts in the middle of each stream. */
const SETTINGS = {
  WARDBEAT_WORKERS: '0',
  WARDBEAT_CLUSTER_LEASE_S: '7',
  WARDBEAT_CLUSTER_TIMEOUT_S: '2',
  WARDBEAT_CLUSTER_REPLAY_S: '30',
};
const PATIENTLY = { timeout: 60_000, interval: 250 };
const SAME_BEAT_MS = 100;

// The tests follow one ward through one fault after another.
describe.skipIf(missing({ programs: ['nats-server', 'influxd'] }))('a cluster', () => {
  let ward;
  let afAlarms;
  /** Before this, a NATS that is still setting up MQTT may really hold up a device. */
  let faultsSinceMs;
  const arrestBeds: string[] = [];

  const alarmsOf = async (monitor, kind) => (await monitor.get(`/alarms?kind=${kind}&limit=1000`)).items;
  const bedsOf = (alarms) => alarms?.map(({ bed }) => bed).sort();

  /** A new alarm comes from every partition, once, and each AF episode is still the same open one. */
  async function expectAlarmsToGoOn(prefix, monitors = ward.monitors) {
    arrestBeds.push(...ward.sendArrests(prefix));
    for (const monitor of monitors) {
      await expect
        .poll(async () => bedsOf(await alarmsOf(monitor, 'asystole')), PATIENTLY)
        .toEqual(arrestBeds.sort());
      await expect.poll(() => alarmsOf(monitor, 'afib')).toEqual(afAlarms);
    }
    // Also, no message is under way when the next fault comes.
    for (const monitor of monitors) await delivered(monitor, 'webhook');
  }

  async function silencesOfPatients() {
    const alarms = await alarmsOf(ward.monitors[0], 'no-signal');
    return alarms.filter(({ bed, onset }) => !arrestBeds.includes(bed) && onset > faultsSinceMs);
  }

  beforeAll(async () => {
    ward = await startClusterWard({ ...SETTINGS, WARDBEAT_WEBHOOK_PRIORITIES: 'high,medium' });
    await until(async () => (await alarmsOf(ward.monitors[0], 'afib'))?.length === PARTITIONS.length);
  });

  test('shares the beds, and each instance shows them all', async () => {
    expect((await ward.settled()).map(({ partitions }) => partitions.length)).toEqual([4, 4]);
    const watch = ward.patients.map(({ bed }) => `icu/${bed}`);
    for (const monitor of ward.monitors) {
      expect(await metric(monitor, 'beds')).toBe(4);
      const station = await connectLive(monitor.httpUrl, `watch=${watch}`);
      for (const { bed } of ward.patients) await station.waitFor({ type: 'waveform', bed });
      station.socket.close();
    }
  });

  test('takes an acknowledgement or a limit on one instance, and shows it on the other', async () => {
    const [one, other] = ward.monitors;
    const station = await connectLive(other.httpUrl);
    const [{ id }] = await alarmsOf(one, 'afib');
    expect((await one.request('POST', `/alarms/${id}/acknowledge`)).body.state).toBe('acknowledged');
    await station.waitFor({ id, state: 'acknowledged' });
    await other.request('PUT', '/wards/icu/limits', { pauseS: 3 });
    await expect.poll(async () => (await one.get('/wards/icu/limits')).own).toEqual({ pauseS: 3 });
    afAlarms = await alarmsOf(one, 'afib');
  });

  test('gives a new instance its share, and all that happened before it', async () => {
    const added = await ward.addMonitor({ WARDBEAT_WORKERS: '1' });
    faultsSinceMs = Date.now();
    const shares = (await ward.settled()).map(({ partitions }) => partitions.length);
    expect(shares.sort()).toEqual([2, 3, 3]);
    expect((await added.get('/wards/icu/limits')).own).toEqual({ pauseS: 3 });
    await expectAlarmsToGoOn('added');
  });

  test('carries on when the leader is killed during AF', async () => {
    await ward.kill(await ward.leader());
    await expectAlarmsToGoOn('killed');
    expect((await ward.settled()).map(({ partitions }) => partitions.length)).toEqual([4, 4]);
  });

  test('carries on when the leader freezes, and takes it back when it wakes', async () => {
    const frozen = await ward.leader();
    const others = ward.monitors.filter((monitor) => monitor !== frozen);
    frozen.child.kill('SIGSTOP');
    await expectAlarmsToGoOn('frozen', others);
    expect(await ward.settled(others)).toMatchObject([{ leader: true, partitions: PARTITIONS }]);

    frozen.child.kill('SIGCONT');
    expect(await ward.leader()).not.toBe(frozen);
    await expectAlarmsToGoOn('woken');
  });

  test('took none of this for silent devices', async () => {
    expect(await silencesOfPatients()).toEqual([]);
  });

  test('carries on when the NATS server that leads the frames is killed', async () => {
    const server = await ward.nats.leaderOf(FRAMES_STREAM);
    await server.kill();
    ward.nats.servers.splice(ward.nats.servers.indexOf(server), 1);
    await expectAlarmsToGoOn('nats');
  });

  test('has every beat in InfluxDB once, and every sample in each store', async () => {
    await Promise.all(ward.patients.map((patient) => patient.end()));
    for (const { bed, beatsMs, sentS, sentUntilMs } of ward.patients) {
      for (const monitor of ward.monitors)
        await expect.poll(() => storedS(monitor, bed), PATIENTLY).toBeCloseTo(sentS(), 3);

      const isJudged = (ms) => ms > beatsMs[0] + 5000 && ms < sentUntilMs() - 1000;
      const unmatched = async () => {
        const foundMs = (await ward.influx.query(`SELECT class FROM beats WHERE bed = '${bed}'`)).map(
          ({ time }) => time,
        );
        const near = (times, ms) => times.filter((other) => Math.abs(other - ms) < SAME_BEAT_MS).length;
        return {
          notOnce: beatsMs.filter((ms) => isJudged(ms) && near(foundMs, ms) !== 1),
          invented: foundMs.filter((ms) => isJudged(ms) && near(beatsMs, ms) === 0),
        };
      };
      await expect.poll(unmatched, { message: bed }).toEqual({ notOnce: [], invented: [] });
    }
  });

  test('has each episode in InfluxDB once, and told the webhook of it once', async () => {
    const episodes = [...afAlarms, ...(await alarmsOf(ward.monitors[0], 'asystole'))]
      .map(({ id }) => id)
      .sort();
    const points = await ward.influx.query("SELECT id FROM alarms WHERE kind = 'afib' OR kind = 'asystole'");
    expect(points.map(({ id }) => id).sort()).toEqual(episodes);
    const raised = acceptedMessages(ward.webhook).filter(
      ({ type, data }) => type === 'alarm.raised' && ['afib', 'asystole'].includes(data.kind),
    );
    expect(raised.map(({ data }) => data.id).sort()).toEqual(episodes);
  });

  test('turns stations away once NATS has lost its majority', async () => {
    const [monitor] = ward.monitors;
    const { socket } = await connectLive(monitor.httpUrl);
    const closed = once(socket, 'close');
    await ward.nats.servers[0].kill();
    expect((await closed)[0]).toBe(1013);
    await expect(connectLive(monitor.httpUrl)).rejects.toThrow('503');
    expect((await monitor.request('GET', '/beds')).status).toBe(503);
    expect((await fetch(`${monitor.httpUrl}/ready`)).status).toBe(503);
    expect((await fetch(`${monitor.httpUrl}/health`)).status).toBe(200);
  });
});
