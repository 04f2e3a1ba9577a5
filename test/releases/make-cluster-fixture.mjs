// Records a cluster of a built release: its journal, what it answers, and the store of an instance that stopped
// halfway and so has some of the journal left to apply. It needs nats-server, and the loopback ports below.
//     node test/releases/make-cluster-fixture.mjs <folder of the release> test/releases/<name>.json.gz
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { loaderOf, tellStory } from './tell-story.mjs';

const [NATS, MQTT] = ['127.0.0.1:42220', '127.0.0.1:42221'];
const JOURNAL = 'WARDBEAT_JOURNAL';

const [release, output] = process.argv.slice(2);
const load = loaderOf(release);
const { loadSettings, startMonitor } = load('./dist/apps/monitor/src');

const folder = mkdtempSync(join(tmpdir(), 'wardbeat-'));
const shipped = readFileSync(join(import.meta.dirname, '../../deploy/nats/wardbeat.conf'), 'utf8');
const [mappings] = /^mappings \{.*?^\}/ms.exec(shipped);
const listeners = `server_name: one\nlisten: "${NATS}"\nmqtt { listen: "${MQTT}" }`;
writeFileSync(join(folder, 'conf'), `${listeners}\njetstream { store_dir: "${folder}" }\n${mappings}`);
const server = spawn('nats-server', ['-c', join(folder, 'conf')], { stdio: 'ignore' });
process.once('exit', () => server.kill());

function start(name) {
  const cluster = { name, servers: [`nats://${NATS}`], mqttServers: [`mqtt://${MQTT}`], replicas: 1 };
  const flags = {
    dataDir: join(folder, name),
    workers: 0,
    http: { port: 0 },
    limits: { noSignalS: 60 },
    cluster,
  };
  return startMonitor(loadSettings({ flags }));
}

const [first, second] = [await start('first'), await start('second')];
const answers = await tellStory(load, first, async () => {
  await sleep(2000);
  await second.close();
  await sleep(2000);
});
await first.close();

const connection = await load('@nats-io/transport-node').connect({ servers: NATS });
const { streams } = await load('@nats-io/jetstream').jetstreamManager(connection);
const { config, state } = await streams.info(JOURNAL);
const journal = [];
for (let seq = 1; seq <= state.last_seq; seq++)
  journal.push((await streams.getMessage(JOURNAL, { seq })).string());
await connection.close();

const store = readFileSync(join(folder, 'second', 'wardbeat.db')).toString('base64');
const fixture = { store, charter: config.description, journal, answers };
writeFileSync(output, gzipSync(JSON.stringify(fixture), { level: 9 }));
server.once('exit', () => rmSync(folder, { recursive: true })).kill();
