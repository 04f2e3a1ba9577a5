/* Signal in the files of a single machine's workers, with real processes. */
import { copyFileSync, cpSync, readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { LiveSignal } from '../apps/monitor/src/signal/live-signal';
import { played, stretch } from './support/analysis';
import { connectDevice, connectLive, serve, startTestMonitor, until } from './support/monitor';
import { scratchFolder } from './support/processes';

const BEDS = ['1', '2', '3', '4'];
const story = played({ seed: 2 }, ['bigeminy', 140]);
const startMs = Date.now() - 200_000;

async function play(monitor, fromS, toS) {
  for (const bed of BEDS) {
    const device = await connectDevice(monitor.mqttUrl, 'icu', bed, { startMs: startMs + fromS * 1000 });
    await device.play(stretch(story, fromS, toS), 10);
  }
  for (const bed of BEDS)
    await until(async () => (await monitor.get(`/beds/icu/${bed}`)).lastSampleAt === startMs + toS * 1000);
}

async function historyOf(monitor) {
  const series = ['waveform?limit=5', 'beats?limit=50', 'rhythms?limit=1', 'vitals?step=60', 'shapes'];
  const paths = BEDS.flatMap((bed) => series.map((each) => `/beds/icu/${bed}/${each}`));
  return Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await monitor.list(path)])));
}

const samplesOf = async (monitor, bed) =>
  (await monitor.list(`/beds/icu/${bed}/waveform`)).flatMap(({ leads }) => leads.II).length;

describe('a store that three workers wrote, and then one', () => {
  const dataDir = scratchFolder();
  let [history, backup]: any[] = [];

  function copy() {
    const folder = scratchFolder();
    cpSync(dataDir, folder, { recursive: true });
    return folder;
  }

  beforeAll(async () => {
    const first = await serve(['--data-dir', dataDir], { WARDBEAT_WORKERS: '3' });
    await play(first, 0, 70);
    await first.stop('SIGTERM');
    const second = await startTestMonitor({ dataDir });
    await play(second, 70, 140);
    await second.close();
    const third = await startTestMonitor({ dataDir });
    history = await historyOf(third);
    backup = (await third.request('POST', '/backups')).body.path;
    await third.close();
  });

  it('has every sample and beat once, and kept each patient', async () => {
    const monitor = await startTestMonitor({ dataDir: copy() });
    for (const bed of BEDS) {
      expect(await samplesOf(monitor, bed)).toBe(140 * story.rateHz);
      const beats = history[`/beds/icu/${bed}/beats?limit=50`];
      expect(await monitor.list(`/beds/icu/${bed}/beats?limit=9&order=desc`)).toEqual(beats.toReversed());
      const counted = history[`/beds/icu/${bed}/shapes`].reduce((sum, shape) => sum + shape.beats, 0);
      expect(counted).toBeGreaterThan(0.8 * beats.length);
    }
  });

  it('is whole in its backup, which is one file', async () => {
    const folder = scratchFolder();
    copyFileSync(backup, join(folder, 'wardbeat.db'));
    expect(await historyOf(await startTestMonitor({ dataDir: folder }))).toEqual(history);
  });

  it('is whole when a start on the backup was killed while unpacking it', async () => {
    const folder = scratchFolder();
    copyFileSync(backup, join(folder, 'wardbeat.db'));
    copyFileSync(join(dataDir, 'wardbeat.db.signal-0'), join(folder, 'wardbeat.db.signal-0'));
    copyFileSync(join(dataDir, 'wardbeat.db.signal-1'), join(folder, 'wardbeat.db.signal-1.new'));
    truncateSync(join(folder, 'wardbeat.db.signal-1.new'), 10_000);
    expect(await historyOf(await startTestMonitor({ dataDir: folder }))).toEqual(history);
  });

  it("never shows its signal as that of another store's patients", async () => {
    const folder = copy();
    for (const name of readdirSync(folder).filter((name) => /^wardbeat\.db(-|$)/.test(name)))
      rmSync(join(folder, name));
    const monitor = await startTestMonitor({ dataDir: folder });
    for (const bed of BEDS) expect(await monitor.list(`/beds/icu/${bed}/beats?stay=0`)).toEqual([]);
    expect(readdirSync(folder)).toContainEqual(
      expect.stringMatching(/^set-aside-\d+-wardbeat\.db\.signal-0$/),
    );
  });

  it('names a signal file that is damaged, and starts without it as the message says', async () => {
    const folder = copy();
    const path = join(folder, 'wardbeat.db.signal-0');
    truncateSync(path);
    const refusal = await startTestMonitor({ dataDir: folder }).catch(({ message }) => message);
    expect(refusal).toContain(`The store ${path} is damaged: it is empty`);
    expect(refusal).toContain('move only wardbeat.db.signal-0* away');

    for (const suffix of ['', '-wal', '-shm']) rmSync(path + suffix, { force: true });
    const monitor = await startTestMonitor({ dataDir: folder });
    expect(await monitor.list('/alarms?kind=bigeminy')).toHaveLength(BEDS.length);
    const samples = await Promise.all(BEDS.map((bed) => samplesOf(monitor, bed)));
    expect(new Set(samples)).toEqual(new Set([0, 70 * story.rateHz]));
  });
});

it('passes on to the main thread only the signal that is watched', async () => {
  const monitor = await startTestMonitor();
  const seen = new Set();
  monitor.app.get(LiveSignal).segments$.subscribe(({ bed, waveform, events }) => {
    if (waveform) seen.add(`waveform of ${bed}`);
    if (events) seen.add(`events of ${bed}`);
  });
  const clients = await Promise.all(
    ['watch=icu/1', 'beds=icu/2&types=beat', 'types=alarm'].map((query) =>
      connectLive(monitor.httpUrl, query),
    ),
  );
  await play(monitor, 0, 20);
  expect(seen).toEqual(new Set(['waveform of 1', 'events of 1', 'events of 2']));

  for (const { socket } of clients) socket.close();
  await expect.poll(() => monitor.app.get(LiveSignal).interest$.value.events.size).toBe(0);
  seen.clear();
  await play(monitor, 20, 40);
  expect(seen).toEqual(new Set());
});
