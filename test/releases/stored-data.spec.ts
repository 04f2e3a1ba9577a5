import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodeMessage } from '../../apps/monitor/src/cluster/journal/records';
import { JOURNAL_STREAM, JOURNAL_SUBJECT } from '../../apps/monitor/src/cluster/nats/subjects';
import { Escalation } from '../../apps/monitor/src/ward/alarms/escalation';
import { Ledger } from '../../apps/monitor/src/ward/journal/ledger';
import { played } from '../support/analysis';
import { missing } from '../support/availability';
import { connectDevice, startTestMonitor, until } from '../support/monitor';
import { NATS_LOGIN, startNats } from '../support/nats';
import { scratchFolder } from '../support/processes';

const fixture = (name) => JSON.parse(String(gunzipSync(readFileSync(join(__dirname, `${name}.json.gz`)))));
const { store, journal, answers } = fixture('store-4-journal-1');
const ALARMS = '/alarms?ward=icu&from=0';
const writtenAt = JSON.parse(journal.at(-1)).records[0].entry.at;

/** The SQL after which the process is killed: within each migration, and around a signal file's creation. */
const UPGRADE_STEPS = ['user_version = 5', 'user_version = 6', 'main.journal_mode', 'INTO signal_files'];

/** On the day that the fixture was made, as retention would otherwise delete it. */
function startThen(dataDir) {
  vi.useFakeTimers({ toFake: ['Date'], now: writtenAt + 1000, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  return startTestMonitor({ dataDir, limits: { noSignalS: 60 } });
}

/** Later releases may add fields. */
async function expectSameAnswers(monitor, expected = answers) {
  for (const path in expected) expect(await monitor.get(path), path).toMatchObject(expected[path]);
}

function releasedStore(base64 = store) {
  const dataDir = scratchFolder();
  writeFileSync(join(dataDir, 'wardbeat.db'), Buffer.from(base64, 'base64'));
  return dataDir;
}

describe('what the first release wrote', () => {
  it('as a store opens whole, and takes snapshots from then on', async () => {
    const dataDir = releasedStore();
    const monitor = await startThen(dataDir);
    await expectSameAnswers(monitor);
    expect((await monitor.get('/beds/icu/1')).label).toBe('Synthetic');

    await (await connectDevice(monitor.mqttUrl, 'icu', '1')).play(played({ seed: 1 }, ['sinus', 70]), 10);
    await monitor.close();
    const restarted = await startTestMonitor({ dataDir });
    expect(await restarted.list('/beds/icu/1/shapes')).not.toEqual([]);
    await restarted.close();
  });

  it.each(UPGRADE_STEPS)('as a store opens whole after its upgrade was killed at %s', async (step) => {
    const dataDir = releasedStore();
    const { signal } = spawnSync(process.execPath, [join(__dirname, 'killed-upgrade.mjs'), dataDir, step]);
    expect(signal).toBe('SIGKILL');
    const monitor = await startThen(dataDir);
    await expectSameAnswers(monitor);
    await monitor.close();
  });

  it('as a journal comes to the same', async () => {
    const monitor = await startThen(scratchFolder());
    for (const message of journal)
      monitor.app.get(Ledger).apply(decodeMessage(message).records.map(({ entry }: any) => entry));
    await expectSameAnswers(monitor);
    await monitor.close();
  });
});

describe.skipIf(missing({ programs: ['nats-server'] }))('a cluster of the first release', () => {
  it('is whole on an instance that was behind, on one that joins, and with what follows', async () => {
    const released = fixture('cluster-1');
    // NATS has the true time, by which the fixture's alarms are long overdue and its bed has long been silent.
    const timers = vi.spyOn(Escalation.prototype as any, 'run').mockResolvedValue(undefined);
    onTestFinished(() => timers.mockRestore());
    const { [ALARMS]: alarms, ...others } = released.answers;
    const lastRaisedAt = Math.max(...alarms.items.map(({ raisedAt }) => raisedAt));
    const expected = { ...others, [`${ALARMS}&to=${lastRaisedAt + 1}`]: alarms };
    const nats = await startNats([['icu']]);
    const stream = { name: JOURNAL_STREAM, subjects: [JOURNAL_SUBJECT], description: released.charter };
    await until(() => nats.manager.streams.add(stream));
    for (const message of released.journal) await nats.manager.jetstream().publish(JOURNAL_SUBJECT, message);
    const start = (name, dataDir?) =>
      startTestMonitor({
        dataDir,
        limits: { noSignalS: 60 },
        retention: { waveformHours: 1e7, eventDays: 1e6, alarmDays: 1e6, maxMegabytes: 500 },
        cluster: { servers: nats.urls, ...NATS_LOGIN, name, leaseS: 10, timeoutS: 2, logMegabytes: 100 },
      });

    const upgraded = await start('upgraded', releasedStore(released.store));
    await expectSameAnswers(upgraded, expected);
    const joined = await start('joined');
    await expectSameAnswers(joined, expected);

    const samples = async () =>
      (await joined.list('/beds/icu/1/waveform')).flatMap(({ leads }) => leads.II).length;
    const [before, more] = [await samples(), played({ seed: 1 }, ['sinus', 10])];
    await (await connectDevice(nats.servers[0].mqttUrl, 'icu', '1', nats.login('icu'))).play(more, 10);
    await expect.poll(samples).toBe(before + more.samplesMv[0].length);
    await Promise.all([joined.close(), upgraded.close()]);
  });
});
