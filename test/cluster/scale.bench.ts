/* Measures what a fixed ward costs each monitor and NATS server as the cluster grows: `npm run bench:cluster`. */
import { fork } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../support/availability';
import { until } from '../support/monitor';
import { NATS_LOGIN } from '../support/nats';
import { metric } from '../support/outputs';
import { startClusterWard } from './cluster-ward';

const BEDS = Number(process.env.BEDS ?? 600);
/** A whole minute, so that it holds each bed's snapshot and trend. */
const PERIOD_S = Number(process.env.PERIOD_S ?? 60);
/** For the beds to start, and V8 to compile. */
const WARM_UP_S = 45;
const SIZES = [
  { monitors: 2, natsServers: 3 },
  { monitors: 4, natsServers: 6 },
];
const CLOCK_TICK_US = 10_000;

const sum = (values) => values.reduce((total, value) => total + value, 0);

function cpuUs(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return (Number(user) + Number(system)) * CLOCK_TICK_US;
}

/** Frames and the journal are left out, as they are kept only for a short time. */
function historyBytes(folder) {
  const blocks = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /streams\/WARDBEAT_[A-Z]+_\d+\/msgs\/.*blk$/.test(name),
  );
  return sum(blocks.map((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0));
}

async function readTotals({ nats, monitors }) {
  const streams = await nats.manager.streams.list().next();
  const bytesIn = (name) =>
    sum(streams.filter(({ config }) => config.name.includes(name)).map(({ state }) => state.bytes));
  return {
    'µs of CPU in each monitor': monitors.map(({ child }) => cpuUs(child.pid)),
    'bytes stored by each monitor': await Promise.all(monitors.map((each) => metric(each, 'store_bytes'))),
    'µs of CPU in each NATS server': nats.servers.map((server) => cpuUs(server.pid())),
    'bytes of history in each NATS server': nats.servers.map(({ storeDir }) => historyBytes(storeDir)),
    'bytes of frames, journal, waveform, events, trends, strips': [
      'FRAMES',
      'JOURNAL',
      'WAVEFORM',
      'EVENTS',
      'TRENDS',
      'STRIPS',
    ].map(bytesIn),
  };
}

function startBeds({ servers }) {
  const url = Object.assign(new URL(servers[0].mqttUrl), NATS_LOGIN);
  const duration = WARM_UP_S + 2 * PERIOD_S;
  const plan = { beds: BEDS, duration, speed: 1, format: 'binary', qos: 0, connections: 8, records: [] };
  const generator = fork(join(root, 'dist/apps/cli/src/bench/service/generator.js'), { execArgv: [] });
  generator.send({ plan, mqttUrl: url.href });
  onTestFinished(() => void generator.kill());
}

async function timed(monitor, path) {
  const startMs = performance.now();
  const { length } = await monitor.list(`/beds/bench-1/1/${path}`);
  return `${path} ${Math.round(performance.now() - startMs)} ms for ${length}`;
}

test.each(SIZES)('$monitors monitors and $natsServers NATS servers', { timeout: 600_000 }, async (size) => {
  const ward = await startClusterWard({ WARDBEAT_LOG_LEVEL: 'warn' }, size.natsServers);
  onTestFinished(async () => {
    for (const monitor of [...ward.monitors]) await ward.kill(monitor);
    for (const server of ward.nats.servers) await server.kill();
    await ward.influx.stop();
  });
  while (ward.monitors.length < size.monitors) await ward.addMonitor();
  await ward.settled();
  for (const patient of ward.patients) await patient.end();
  startBeds(ward.nats);
  await until(async () => sum(await Promise.all(ward.monitors.map((each) => metric(each, 'beds')))) >= BEDS);
  await sleep(1000 * WARM_UP_S);

  const before = await readTotals(ward);
  await sleep(1000 * PERIOD_S);
  const rows = Object.entries(await readTotals(ward)).map(([name, totals]) => {
    const rates = totals.map((total, index) => Math.round((total - before[name][index]) / BEDS / PERIOD_S));
    return `${name.padEnd(60)}${rates.join(' ')}`;
  });
  for (const path of ['waveform', 'beats', 'vitals?step=60']) rows.push(await timed(ward.monitors[0], path));
  process.stdout.write(
    `For a second of each of ${BEDS} beds, with ${JSON.stringify(size)}\n${rows.join('\n')}\n`,
  );
  for (const monitor of ward.monitors) expect(await metric(monitor, 'lag_seconds')).toBeLessThan(2);
});
