import { openRecording, readAnnotations, readSignals } from '@wardbeat/records';
import { synthesize } from '@wardbeat/simulators';
import { unzipSync } from 'fflate';
import { readdirSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { connectDevice, startTestMonitor } from './support/monitor';
import { freePort } from './support/ports';
import { scratchFolder, startWardbeat } from './support/processes';

const RATE_HZ = 250;
const HOUR_MS = 3_600_000;
const LOST_S = [30, 33];
// On the hour, so that the heart rate of each minute is not taken inside the gap.
const START_MS = (Math.floor(Date.now() / HOUR_MS) - 30) * HOUR_MS;

const { block } = synthesize({
  seed: 2,
  scenario: 'bigeminy',
  durationS: 70,
  rateHz: RATE_HZ,
  leads: ['II', 'V1'],
});
const sent = block.samplesMv.map((lead) => lead.map((mv) => Math.round(mv * 1000) / 1000 + 0));
const stored = sent.map((lead) => lead.slice().fill(NaN, LOST_S[0] * RATE_HZ, LOST_S[1] * RATE_HZ));

let monitor;

/** One frame a second, but for those that get lost. */
async function send(bed, seconds, startMs = START_MS) {
  const device = await connectDevice(monitor.mqttUrl, 'icu', bed);
  for (let seq = 0; seq < seconds; seq++) {
    if (seq >= LOST_S[0] && seq < LOST_S[1]) continue;
    const [II, V1] = sent.map((lead) => [...lead.subarray(seq * RATE_HZ, (seq + 1) * RATE_HZ)]);
    await device.publish(
      JSON.stringify({ fs: RATE_HZ, unit: 'mV', t: startMs + seq * 1000, seq, leads: { II, V1 } }),
    );
  }
  await device.end();
  const isStored = async () =>
    (await monitor.get(`/beds/icu/${bed}`)).lastSampleAt >= startMs + seconds * 1000;
  await vi.waitUntil(isStored, { timeout: 60_000, interval: 100 });
}

async function exportBed(...args) {
  const folder = scratchFolder();
  const run = startWardbeat(['export', '--url', monitor.httpUrl, '--out', folder, ...args]);
  return { status: await run.exited, output: run.output(), paths: run.output().trim().split('\n'), folder };
}

const download = (bed, query) => fetch(`${monitor.httpUrl}/api/v1/beds/icu/${bed}/export?${query}`);

beforeAll(async () => {
  monitor = await startTestMonitor();
  await monitor.request('POST', '/beds/icu/1/admit', { label: '=cmd()' });
  await send('1', 70);
});

describe('wardbeat export', () => {
  it.each(['wfdb', 'edf', 'csv'])(
    'saves as %s the samples that the device sent, and the gap',
    async (format) => {
      const { status, paths, folder } = await exportBed('icu/1', '--format', format);
      expect([status, readdirSync(folder).length]).toEqual([0, format === 'wfdb' ? 3 : 1]);
      expect(readSignals(openRecording(paths[0]))).toEqual(stored);
    },
  );

  it('cuts the range, with its beats, and the rhythm and alarm that were in force', async () => {
    const from = START_MS + 50_000;
    const { paths } = await exportBed('icu/1', '--from', new Date(from).toISOString(), '--to', from + 10_000);
    expect(readSignals(openRecording(paths[0]))).toEqual(
      sent.map((lead) => lead.slice(50 * RATE_HZ, 60 * RATE_HZ)),
    );

    const beats = await monitor.list(`/beds/icu/1/beats?from=${from}&to=${from + 10_000}`);
    const marks = readAnnotations(paths[1], 'wb');
    expect(beats.length).toBeGreaterThan(8);
    expect(marks.filter(({ aux }) => !aux).map(({ sample, symbol }) => [sample, symbol])).toEqual(
      beats.map((beat) => [Math.round((beat.t - from) / 4), beat.class]),
    );
    expect(marks.slice(0, -beats.length).map(({ aux }) => aux)).toEqual(
      expect.arrayContaining(['(B', 'bigeminy alarm raised']),
    );
  });

  it('says why it saved nothing', async () => {
    const results = [
      await exportBed('icu/2'),
      await exportBed('icu/1', '--url', `http://127.0.0.1:${await freePort()}`),
      await exportBed('icu'),
    ];
    expect(results).toMatchObject([
      { status: 1, output: expect.stringContaining('There is no bed icu/2') },
      { status: 1, output: expect.stringMatching(/no monitor answers.*ECONNREFUSED/) },
      { status: 2, output: expect.stringContaining('such as icu/3') },
    ]);
    expect(results.flatMap(({ folder }) => readdirSync(folder))).toEqual([]);
  });
});

describe('GET export', () => {
  it('answers WFDB as a ZIP archive, and notes who took it', async () => {
    const response = await download(1, 'format=wfdb');
    expect(response.headers.get('content-disposition')).toMatch(
      /^attachment; filename="icu_1_\d{8}T\d{6}Z\.zip"$/,
    );
    const names = Object.keys(unzipSync(new Uint8Array(await response.arrayBuffer())));
    expect(names.map((name) => name.split('.')[1])).toEqual(['dat', 'hea', 'wb']);
    expect((await monitor.get('/audit')).items[0]).toMatchObject({
      action: 'export',
      bed: '1',
      detail: { format: 'wfdb', from: START_MS },
    });
  });

  it('answers FHIR with the waveform and heart rates', async () => {
    const response = await download(1, 'format=fhir');
    const { entry } = (await response.json()) as any;
    expect(response.headers.get('content-type')).toContain('application/fhir+json');
    expect(entry.map(({ resource }) => resource.code.text)).toEqual(
      expect.arrayContaining(['ECG', 'Heart rate', 'Heart rhythm']),
    );
  });

  it.each([
    ['format=pdf', 400, /format/],
    ['format=csv&from=5&to=4', 400, /after/],
    ['format=csv&from=yesterday', 400, /ISO 8601/],
    ['format=csv&to=1000', 404, /No waveform/],
  ])('refuses %s', async (query, status, message) => {
    expect(await monitor.request('GET', `/beds/icu/1/export?${query}`)).toMatchObject({
      status,
      body: { message: expect.stringMatching(message) },
    });
  });

  it('gives the last 24 hours unless asked, and refuses more', async () => {
    await send('long', 2);
    await send('long', 3, START_MS + 25 * HOUR_MS);
    expect((await (await download('long', 'format=csv')).text()).trim().split('\n')).toHaveLength(
      1 + 3 * RATE_HZ,
    );
    expect(await (await download('long', 'format=csv&from=0')).json()).toMatchObject({
      message: expect.stringContaining('24 hours'),
    });
  });

  it("keeps one patient's signal and label from the next one's export", async () => {
    const { stay } = await monitor.get('/beds/icu/1');
    expect(await (await download(1, 'format=csv')).text()).toContain(",icu/1,'=cmd()\r\n");
    await monitor.request('POST', '/beds/icu/1/admit', { label: 'Next' });
    expect((await download(1, 'format=csv')).status).toBe(404);
    expect(await (await download(1, `format=csv&stay=${stay}`)).text()).toContain(",icu/1,'=cmd()\r\n");
  });
});
