import { createRequire } from 'node:module';
import { describe, expect, it, onTestFinished } from 'vitest';
import { played, stretch } from './support/analysis';
import { apiClient, connectDevice, connectLive, until } from './support/monitor';
import { scratchFolder, startWardbeat } from './support/processes';

// A worker thread needs the built files.
const built = (path) => createRequire(__filename)(`../dist/apps/monitor/src/${path}`);

describe('a worker thread', () => {
  it('is replaced when it dies, and the new one stores and shows the signal', async () => {
    const { loadSettings, startMonitor } = built('index.js');
    const flags = {
      dataDir: scratchFolder(),
      workers: 1,
      logLevel: 'error',
      http: { port: 0 },
      mqtt: { port: 0 },
    };
    const { app, httpUrl, mqttUrl, close } = await startMonitor(loadSettings({ flags }));
    onTestFinished(close);
    const monitor = apiClient(httpUrl);
    const station = await connectLive(httpUrl, 'watch=icu/1&types=alarm');
    const story = played({ seed: 1 }, ['sinus', 40]);
    const device = await connectDevice(mqttUrl, 'icu', '1', { startMs: Date.now() - 40_000 });
    const stored = (toS) =>
      until(async () => (await monitor.get('/beds/icu/1')).lastSampleAt === device.startMs + toS * 1000);
    await device.play(stretch(story, 0, 20));
    await stored(20);

    const [link] = app.get(built('analysis/hosting.js').Hosting).host.shards;
    link.send({ type: 'start', start: null });
    link.forward('ecg/icu/2/samples', new Uint8Array(100), 0);
    await station.waitFor({ kind: 'analysis-error', state: 'raised' });

    await device.play(stretch(story, 20, 40));
    await stored(40);
    await station.waitFor({ type: 'waveform', end: device.startMs + 40_000 });
    const pieces = await monitor.list('/beds/icu/1/waveform');
    expect(pieces.flatMap(({ leads }) => leads.II)).toHaveLength(40 * story.rateHz);
    await expect.poll(() => link.backlogBytes).toBe(0);
  });
});

describe('wardbeat bench service', () => {
  it('finds every beat and alarm that the offline analysis expects, on two workers', async () => {
    const bench = startWardbeat(
      'bench service --beds 6 --duration 24 --workers 2 --no-influx --json'.split(' '),
    );
    expect(await bench.exited, bench.output()).toBe(0);

    const { frames, beats, alarms, waveformMessages } = JSON.parse(/^\{.*/m.exec(bench.output())[0]);
    expect(frames).toEqual({ sent: 582, lost: 0 });
    expect(beats.found).toBe(beats.expected);
    expect(alarms.expected).toBeGreaterThan(0);
    expect(alarms.received).toBe(alarms.expected);
    expect(waveformMessages).toBeGreaterThan(0);
  });
});

describe('wardbeat serve', () => {
  it('stops at a wrong setting, and names it', async () => {
    const serve = startWardbeat(['serve', '--http-port', 0, '--mqtt-port', 0], { WARDBEAT_WORKERS: 'many' });
    expect(await serve.exited).toBe(1);
    expect(serve.output()).toBe(
      'wardbeat: The setting workers (WARDBEAT_WORKERS) must be a whole number from 0 to 64\n',
    );
  });
});
