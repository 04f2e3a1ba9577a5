import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodeMessage } from '../../apps/monitor/src/cluster/journal/records';
import { Ledger } from '../../apps/monitor/src/ward/journal/ledger';
import { played } from '../support/analysis';
import { connectDevice, startTestMonitor } from '../support/monitor';
import { scratchFolder } from '../support/processes';

const { store, journal, answers } = JSON.parse(
  String(gunzipSync(readFileSync(join(__dirname, 'store-4-journal-1.json.gz')))),
);
const writtenAt = JSON.parse(journal.at(-1)).records[0].entry.at;

/** On the day that the fixture was made, as retention would otherwise delete it. */
function startThen(dataDir) {
  vi.useFakeTimers({ toFake: ['Date'], now: writtenAt + 1000, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  return startTestMonitor({ dataDir, limits: { noSignalS: 60 } });
}

/** Later releases may add fields. */
async function expectSameAnswers(monitor) {
  for (const path in answers) expect(await monitor.get(path), path).toMatchObject(answers[path]);
}

describe('what the first release wrote', () => {
  it('as a store opens whole, and takes snapshots from then on', async () => {
    const dataDir = scratchFolder();
    writeFileSync(join(dataDir, 'wardbeat.db'), Buffer.from(store, 'base64'));
    const monitor = await startThen(dataDir);
    await expectSameAnswers(monitor);
    expect((await monitor.get('/beds/icu/1')).label).toBe('Synthetic');

    await (await connectDevice(monitor.mqttUrl, 'icu', '1')).play(played({ seed: 1 }, ['sinus', 70]), 10);
    await monitor.close();
    const restarted = await startTestMonitor({ dataDir });
    expect(await restarted.list('/beds/icu/1/shapes')).not.toEqual([]);
    await restarted.close();
  });

  it('as a journal comes to the same', async () => {
    const monitor = await startThen(scratchFolder());
    for (const message of journal)
      monitor.app.get(Ledger).apply(decodeMessage(message).records.map(({ entry }: any) => entry));
    await expectSameAnswers(monitor);
    await monitor.close();
  });
});
