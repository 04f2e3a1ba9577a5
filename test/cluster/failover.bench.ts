/* Measures how long each fault holds up alarms, with the default settings: `npm run bench:failover`. */
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { FRAMES_STREAM } from '../../apps/monitor/src/cluster/nats/subjects';
import { until } from '../support/monitor';
import { NATS_LOGIN } from '../support/nats';
import { startWardbeat } from '../support/processes';
import { PARTITIONS, startClusterWard } from './cluster-ward';

const ROUNDS = Number(process.env.ROUNDS ?? 5);
/** Further beds in sinus rhythm, which each takeover has to replay too. */
const BEDS = Number(process.env.BEDS ?? 0);
const REPLAY_MS = 60_000;
/** Lets the last fault's takeovers and elections finish. */
const REST_MS = 5000;
const ROUND_TIMEOUT_MS = 300_000;

test('failover times', { timeout: ROUNDS * ROUND_TIMEOUT_MS }, async () => {
  const ward = await startClusterWard();
  const timesS: Record<string, number[]> = {};
  let faults = 0;

  /** From the fault until a surviving monitor shows an asystole, sent at that moment, of every partition. */
  async function measure(name, witness, cause) {
    await sleep(REST_MS);
    await cause();
    const faultMs = performance.now();
    const beds = ward.sendArrests(`fault-${++faults}`);
    const haveAllCome = async () => {
      const { items = [] } = await witness.get(`/alarms?kind=asystole&limit=${PARTITIONS.length}`);
      return beds.every((bed) => items.some((alarm) => alarm.bed === bed));
    };
    await until(
      haveAllCome,
      () => `alarms after ${name}:\n${ward.monitors.map(({ output }) => output()).join('\n')}`,
    );
    (timesS[name] ??= []).push((performance.now() - faultMs) / 1000);
  }

  async function leaderAndOther() {
    const leader = await ward.leader();
    return [leader, ward.monitors.find((monitor) => monitor !== leader)];
  }

  if (BEDS > 0) {
    const login = { WARDBEAT_MQTT_USERNAME: 'simulator', WARDBEAT_MQTT_PASSWORD: NATS_LOGIN.password };
    startWardbeat(
      ['simulate', '--beds', BEDS, '--scenario', 'sinus', '--mqtt-url', ward.nats.servers[0].mqttUrl],
      login,
    );
    await sleep(REPLAY_MS);
  }

  for (let round = 0; round < ROUNDS; round++) {
    await measure('no fault', ward.monitors[0], () => {});
    await measure('a monitor is added', ward.monitors[0], () => ward.addMonitor());

    const [frozen, awake] = await leaderAndOther();
    await measure('a monitor freezes', awake, () => frozen.child.kill('SIGSTOP'));
    await measure('it wakes up', awake, () => frozen.child.kill('SIGCONT'));

    const [killed, survivor] = await leaderAndOther();
    await measure('a monitor is killed', survivor, () => ward.kill(killed));

    const server = await ward.nats.leaderOf(FRAMES_STREAM);
    await measure('the leading NATS server is killed', survivor, () => server.kill());
    await server.start();
  }

  const rows = Object.entries(timesS).map(
    ([name, times]) => `${name.padEnd(36)}${times.map((s) => s.toFixed(1).padStart(6)).join('')}`,
  );
  process.stdout.write(`Seconds until alarms came from every partition, in each round\n${rows.join('\n')}\n`);
  expect(await ward.monitors[0].list('/alarms?kind=asystole')).toHaveLength(faults * PARTITIONS.length);
  expect(await ward.monitors[0].list('/alarms?kind=afib')).toHaveLength(PARTITIONS.length);
});
