// Records what a built release writes for a synthetic patient, and what it then answers:
//     node test/releases/make-fixture.mjs <folder of the release> test/releases/<name>.json.gz
import { Buffer } from 'node:buffer';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';

const [release, output] = process.argv.slice(2);
const load = (path) => createRequire(resolve(release, 'package.json'))(path);
const { loadSettings, startMonitor } = load('./dist/apps/monitor/src');
// The first release has no folder `ward`.
const ward = ['./dist/apps/monitor/src/ward', './dist/apps/monitor/src'].find((path) =>
  existsSync(resolve(release, path)),
);
const { Ledger } = load(`${ward}/journal/ledger`);
const { encodeMessage, encodeRecord } = load('./dist/apps/monitor/src/cluster/journal/records');
const { encodeBinaryFrame } = load('./dist/libs/protocol/src');
const { SyntheticPatient } = load('./dist/simulators/src');

const BED = '/beds/icu/1';
const STORY = { sinus: 12, bigeminy: 10, vtach: 8 };

const dataDir = mkdtempSync(join(tmpdir(), 'wardbeat-'));
const flags = { dataDir, workers: 0, http: { port: 0 }, mqtt: { port: 0 }, limits: { noSignalS: 60 } };
const monitor = await startMonitor(loadSettings({ flags }));
const request = async (method, path, body) => {
  const options = { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  return (await globalThis.fetch(`${monitor.httpUrl}/api/v1${path}`, options)).json();
};

// The entries are those that a cluster would write, in its own encoding.
const journal = [];
const ledger = monitor.app.get(Ledger);
const apply = ledger.apply.bind(ledger);
ledger.apply = (entries) => {
  journal.push(
    encodeMessage(
      'release',
      entries.map((entry) => encodeRecord({ type: 'entry', entry })),
    ),
  );
  apply(entries);
};

await request('POST', `${BED}/admit`, { label: 'Synthetic' });
await request('PUT', `${BED}/limits`, { afibS: 45 });
const device = await load('mqtt').connectAsync(monitor.mqttUrl);
const patient = new SyntheticPatient({ seed: 1, rateHz: 250 });
const startMs = Date.now() - 60_000;
for (const [scenario, durationS] of Object.entries(STORY)) {
  patient.scenario = scenario;
  const block = patient.next(durationS);
  const frame = encodeBinaryFrame({ ...block, timeMs: startMs + 1000 * block.startS });
  await device.publishAsync('ecg/icu/1/samples', Buffer.from(frame), { qos: 1 });
}
await device.publishAsync('ecg/icu/1/status', 'ended', { qos: 1 });
await device.endAsync();
await sleep(3000);
const [{ id }] = (await request('GET', '/alarms?kind=vtach')).items;
await request('POST', `/alarms/${id}/acknowledge`);

const series = ['beats', 'rhythms', 'vitals', 'waveform'].map((name) => `${BED}/${name}?from=0`);
const answers = {};
for (const path of [
  ...series,
  '/alarms?ward=icu&from=0',
  `/alarms/${id}/strip`,
  `${BED}/limits`,
  '/audit?from=0',
])
  answers[path] = await request('GET', path);
await monitor.close();

const store = readFileSync(join(dataDir, 'wardbeat.db')).toString('base64');
writeFileSync(output, gzipSync(JSON.stringify({ store, journal, answers }), { level: 9 }));
rmSync(dataDir, { recursive: true });
