// Opens a data folder with the built store, and kills itself once it has run SQL that holds the given text:
//     node test/releases/killed-upgrade.mjs <data folder> <text>
import { createRequire } from 'node:module';
import process from 'node:process';

const [dataDir, text] = process.argv.slice(2);
const load = createRequire(import.meta.url);
const built = (path) => load(`../../dist/apps/monitor/src/${path}`);
const { Database } = built('store/database');

for (const [owner, method] of [
  [load('libsql').prototype, 'exec'],
  [built('store/sqlite-file').SqliteFile.prototype, 'run'],
]) {
  const original = owner[method];
  owner[method] = function (sql, ...values) {
    const result = original.call(this, sql, ...values);
    if (sql.includes(text)) process.kill(process.pid, 'SIGKILL');
    return result;
  };
}

const settings = { dataDir, workers: 1, cluster: { servers: [] } };
new (built('store/signal-files').SignalFiles)(settings, new Database(settings));
