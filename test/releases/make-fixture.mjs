// Records what a built release writes for a synthetic patient, and what it then answers:
//     node test/releases/make-fixture.mjs <folder of the release> test/releases/<name>.json.gz
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { gzipSync } from 'node:zlib';
import { loaderOf, tellStory } from './tell-story.mjs';

const [release, output] = process.argv.slice(2);
const load = loaderOf(release);
const { loadSettings, startMonitor } = load('./dist/apps/monitor/src');
// The first release has no folder `ward`.
const ward = ['./dist/apps/monitor/src/ward', './dist/apps/monitor/src'].find((path) =>
  existsSync(resolve(release, path)),
);
const { Ledger } = load(`${ward}/journal/ledger`);
const { encodeMessage, encodeRecord } = load('./dist/apps/monitor/src/cluster/journal/records');

const dataDir = mkdtempSync(join(tmpdir(), 'wardbeat-'));
const flags = { dataDir, workers: 0, http: { port: 0 }, mqtt: { port: 0 }, limits: { noSignalS: 60 } };
const monitor = await startMonitor(loadSettings({ flags }));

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

const answers = await tellStory(load, monitor);
await monitor.close();

const store = readFileSync(join(dataDir, 'wardbeat.db')).toString('base64');
writeFileSync(output, gzipSync(JSON.stringify({ store, journal, answers }), { level: 9 }));
rmSync(dataDir, { recursive: true });
