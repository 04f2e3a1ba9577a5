import { describe, expect, it } from 'vitest';
import { played, stretch } from '../../../../test/support/analysis';
import { connectDevice, startTestMonitor, until } from '../../../../test/support/monitor';
import { Retention } from '../history/retention';
import { Strips } from '../history/strips';
import { SignalFiles } from '../store/signal-files';
import { Hosting } from './hosting';

const BED = '/beds/icu/1';
const DAY_MS = 86_400_000;
const story = played({ seed: 2 }, ['bigeminy', 80], ['sinus', 50]);

const storedStays = ({ app }) =>
  app
    .get(SignalFiles)
    .all.flatMap(({ tables }) => tables.file.all("SELECT stay FROM snapshots WHERE data != ''"))
    .map(({ stay }) => stay);
const shapesOf = async (monitor) => (await monitor.list(`${BED}/shapes`)).map(({ label }) => label).sort();

/** Gives the last vitals. */
async function play(monitor, startMs, fromS, toS) {
  const device = await connectDevice(monitor.mqttUrl, 'icu', '1', { startMs: startMs + fromS * 1000 });
  await device.play(stretch(story, fromS, toS), 10);
  await until(async () => (await monitor.get(BED)).lastSampleAt === startMs + toS * 1000);
  return (await monitor.get(BED)).vitals;
}

/** A monitor that has seen a patient's PVCs. `goOn` plays the sinus rhythm that follows them. */
async function monitorWithBurden() {
  const monitor = await startTestMonitor();
  const startMs = Date.now() - 130_000;
  await play(monitor, startMs, 0, 90);
  return { monitor, goOn: (to = monitor) => play(to, startMs, 90, 130) };
}

async function restarted(monitor) {
  await monitor.close();
  return startTestMonitor({ dataDir: monitor.dataDir });
}

function loseThread({ app }) {
  const { host } = app.get(Hosting);
  host.onRestart(host.shards[0], new Error('out of memory'));
}

describe("a stay's snapshot", () => {
  it('outlasts standby and a restart, with the shapes that are shown', async () => {
    const { monitor, goOn } = await monitorWithBurden();
    await monitor.request('POST', `${BED}/standby`);
    const next = await restarted(monitor);
    expect(await shapesOf(next)).toEqual(['normal', 'pvc']);
    await next.request('POST', `${BED}/resume`);
    expect((await goOn(next)).pvcBurden).toBeGreaterThan(20);
  });

  it('outlasts a worker thread', async () => {
    const { monitor, goOn } = await monitorWithBurden();
    loseThread(monitor);
    expect((await goOn()).pvcBurden).toBeGreaterThan(20);
  });

  it('is left out when the thread fails again and again', async () => {
    const { monitor, goOn } = await monitorWithBurden();
    for (let count = 0; count < 3; count++) loseThread(monitor);
    expect((await goOn()).pvcBurden ?? 0).toBe(0);
  });

  it.each(['discharge', 'admit'])('is not the next patient’s after %s', async (action) => {
    const { monitor, goOn } = await monitorWithBurden();
    expect(storedStays(monitor)).toEqual(['icu/1/0']);
    await monitor.request('POST', `${BED}/${action}`);
    const next = await restarted(monitor);
    expect(storedStays(next)).toEqual(['icu/1/0']);
    await next.request('POST', `${BED}/admit`);
    expect((await goOn(next)).pvcBurden ?? 0).toBe(0);
  });

  it('is deleted by a relearn while no stream runs', async () => {
    const { monitor, goOn } = await monitorWithBurden();
    const next = await restarted(monitor);
    await next.request('POST', `${BED}/relearn`);
    await expect.poll(() => storedStays(next)).toEqual([]);
    await goOn(next);
    expect(await shapesOf(next)).toEqual(['normal']);
  });

  it("is kept for as long as the stay's beats", async () => {
    const { monitor } = await monitorWithBurden();
    const afterDays = async (days) => {
      for (let batch = 0; batch < 3; batch++) await monitor.app.get(Strips).run(Date.now() + days * DAY_MS);
      await monitor.app.get(Retention).run(Date.now() + days * DAY_MS);
      return storedStays(monitor);
    };
    expect([await afterDays(13), await afterDays(15)]).toEqual([['icu/1/0'], []]);
  });
});
