import { collect } from '@wardbeat/evaluation';
import { analyzeEcg } from '@wardbeat/pipeline';
import { synthesize } from '@wardbeat/simulators';
import { beforeAll, describe, expect, it } from 'vitest';
import { connectDevice, connectLive, startTestMonitor, until } from '../../../../test/support/monitor';
import { Ingest } from '../devices/ingest';
import { Database } from '../store/database';
import { Retention } from './retention';
import { Strips } from './strips';

const BED = '/beds/icu/1';
const HOUR_MS = 3_600_000;
const { block } = synthesize({
  seed: 2,
  scenario: 'bigeminy',
  onsetS: 40,
  durationS: 200,
  leads: ['II', 'V1'],
});
const analysed = collect({ blocks: () => [block] } as any, analyzeEcg());

async function monitorWithHistory(settings = {}) {
  const monitor = await startTestMonitor(settings);
  const device = await connectDevice(monitor.mqttUrl, 'icu', '1');
  await device.play(block);
  await device.end();
  await until(async () => (await monitor.get(BED)).lastSampleAt === device.startMs + 200_000);
  return { ...monitor, startMs: device.startMs };
}

const samplesOf = (pieces, lead) => Float32Array.from(pieces.flatMap(({ leads }) => leads[lead]));

describe('the history of a replay that ran ahead of the clock', () => {
  let monitor;
  beforeAll(async () => {
    monitor = await monitorWithHistory();
  });

  it.each(['beat', 'rhythm'])(
    'holds the %ss of the offline analysis, in pages, either way round',
    async (type) => {
      const expected = analysed
        .filter((event) => event.type === type)
        .map((event) => ({
          ...event,
          t: Math.round(monitor.startMs + 1000 * event.t),
          ward: 'icu',
          bed: '1',
        }));
      const limit = type === 'beat' ? 37 : 1;
      expect(expected.length).toBeGreaterThan(limit);
      expect(await monitor.list(`${BED}/${type}s?limit=${limit}`)).toEqual(expected);
      expect(await monitor.list(`${BED}/${type}s?limit=${limit}&order=desc`)).toEqual(expected.reverse());
    },
  );

  it('gives back every sample', async () => {
    const pieces = await monitor.list(`${BED}/waveform?limit=3`);
    expect(samplesOf(pieces, 'V1')).toEqual(block.samplesMv[1]);
    expect(await monitor.list(`${BED}/waveform?limit=3&order=desc`)).toEqual(pieces.reverse());
  });

  it('takes a range in epoch milliseconds or ISO 8601', async () => {
    const [from, to] = [monitor.startMs + 55_500, monitor.startMs + 72_000];
    const range = `from=${new Date(from).toISOString()}&to=${to}`;
    const pieces = await monitor.list(`${BED}/waveform?limit=1&${range}`);
    expect(samplesOf(pieces, 'II')).toEqual(block.samplesMv[0].subarray(55.5 * 360, 72 * 360));
    const inRange = (await monitor.list(`${BED}/beats`)).filter(({ t }) => t >= from && t < to);
    expect(await monitor.list(`${BED}/beats?${range}`)).toEqual(inRange);
  });

  it.each([1, 10, 60])('gives one vitals event every %s s', async (step) => {
    const steps = (await monitor.list(`${BED}/vitals?step=${step}&limit=7`)).map(({ t }) =>
      Math.floor(t / 1000 / step),
    );
    expect(steps.length).toBeGreaterThanOrEqual(Math.floor(199 / step));
    expect(steps).toEqual(steps.map((_, index) => steps[0] + index));
  });

  it('shows the learned shapes, and wavelet bands that span the same time', async () => {
    expect((await monitor.list(`${BED}/shapes`)).map(({ label }) => label)).toEqual(
      expect.arrayContaining(['normal', 'pvc']),
    );
    const { lead, bands } = await monitor.get(`${BED}/wavelet?lead=V1`);
    expect(lead).toBe('V1');
    for (const { coefficients, rateHz } of bands) expect(coefficients.length / rateHz).toBeCloseTo(10, 0);
  });

  it.each([
    [`${BED}/beats?from=yesterday`, 400, 'from must be epoch milliseconds or an ISO 8601 time'],
    [`${BED}/beats?from=2&to=1`, 400, 'from must not be after "to"'],
    [`${BED}/beats?limit=0`, 400, 'limit must be a whole number from 1'],
    [`${BED}/beats?cursor=x`, 400, 'cursor must be the "next" of an earlier page'],
    [`${BED}/wavelet?from=0&to=61000`, 400, 'at most 60 s apart'],
    ['/alarms?kinds=afib', 400, 'kinds is not known; allowed here: from, to'],
    ['/beds/icu/a%20b/beats', 400, 'bed must be 1 to 64 letters'],
    ['/beds/icu/2/beats', 404, 'There is no bed icu/2'],
  ])('refuses %s', async (path, statusCode, message) => {
    expect(await monitor.get(path)).toEqual({ statusCode, message: expect.stringContaining(message) });
  });
});

describe('a recording that is played to one bed twice', () => {
  const beatCount = analysed.filter(({ type }) => type === 'beat').length;
  const rises = (items) => items.every(({ t }, index) => index === 0 || t > items[index - 1].t);

  it('follows its first run, which lies ahead of the clock', async () => {
    const monitor = await monitorWithHistory();
    const again = await connectDevice(monitor.mqttUrl, 'icu', '1', { startMs: 0 });
    await again.play(block);
    await again.end();
    await until(async () => (await monitor.get(BED)).lastSampleAt === monitor.startMs + 401_000);

    const beats = await monitor.list(`${BED}/beats?limit=37`);
    expect([beats.length, rises(beats)]).toEqual([2 * beatCount, true]);
  });

  it('is there once when it brings the same times again', async () => {
    const monitor = await startTestMonitor();
    const startMs = Date.now() - HOUR_MS;
    const live = await connectLive(monitor.httpUrl, 'types=vitals');
    for (const [round, frameS] of [1, 0.7].entries()) {
      const device = await connectDevice(monitor.mqttUrl, 'icu', '1', { startMs });
      await device.play(block, frameS);
      await device.end();
      await until(() => live.matching({ t: startMs + 200_000 }).length > round);
    }

    for (const order of ['asc', 'desc']) {
      expect(await monitor.list(`${BED}/beats?limit=37&order=${order}`)).toHaveLength(beatCount);
      expect(await monitor.list(`${BED}/vitals?limit=37&order=${order}`)).toHaveLength(200);
    }
    expect(samplesOf(await monitor.list(`${BED}/waveform`), 'II')).toEqual(block.samplesMv[0]);
    expect(await monitor.list('/alarms?kind=bigeminy')).toHaveLength(1);
  });
});

describe('retention', () => {
  async function hoursLater({ app }, hours) {
    for (let batch = 0; batch < 10; batch++) await app.get(Strips).run(Date.now() + hours * HOUR_MS);
    await app.get(Retention).run(Date.now() + hours * HOUR_MS);
  }

  it("deletes waveform, then beats, then alarms by age, and keeps an alarm's strip as long as the alarm", async () => {
    const monitor = await monitorWithHistory({ retention: { waveformHours: 2, eventDays: 1, alarmDays: 2 } });
    const [alarm] = await monitor.list('/alarms?kind=bigeminy');
    await monitor.request('POST', `${BED}/standby`);
    const strip = await monitor.get(`/alarms/${alarm.id}/strip`);
    expect(strip).toMatchObject({ from: alarm.onset - 10_000, to: alarm.raisedAt + 10_000 });
    expect(samplesOf(strip.waveform, 'II').length / 360).toBeCloseTo((strip.to - strip.from) / 1000, 1);

    const kept = async () => {
      const paths = [`${BED}/waveform`, `${BED}/beats`, '/alarms', '/audit'];
      return Promise.all(paths.map(async (path) => (await monitor.list(path)).length > 0));
    };
    await hoursLater(monitor, 1);
    expect(await kept()).toEqual([true, true, true, true]);
    await hoursLater(monitor, 3);
    expect(await kept()).toEqual([false, true, true, true]);
    await hoursLater(monitor, 25);
    expect(await kept()).toEqual([false, false, true, true]);
    expect(await monitor.get(`/alarms/${alarm.id}/strip`)).toEqual(strip);
    await hoursLater(monitor, 49);
    expect(await kept()).toEqual([false, false, false, false]);
  });

  it('gives up the oldest waveform first when the store is too large', async () => {
    const monitor = await monitorWithHistory({ retention: { maxMegabytes: 1 } });
    const neighbour = await connectDevice(monitor.mqttUrl, 'icu', '2');
    for (let round = 0; round < 7; round++) await neighbour.play(block, 10);
    await expect
      .poll(async () => (await monitor.get('/beds/icu/2')).lastSampleAt)
      .toBe(neighbour.startMs + 1_400_000);

    await hoursLater(monitor, 1);
    expect(await monitor.list(`${BED}/waveform`)).toEqual([]);
    expect(await monitor.list(`${BED}/beats`)).not.toEqual([]);
  });

  it('gives up no strip for want of a worker that deletes the waveform', async () => {
    const monitor = await monitorWithHistory({ retention: { maxMegabytes: 1 } });
    const neighbour = await connectDevice(monitor.mqttUrl, 'icu', '2');
    for (let round = 0; round < 7; round++) await neighbour.play(block, 10);
    await monitor.app.get(Ingest).stop();

    for (const hours of [1, 2]) await hoursLater(monitor, hours);
    expect(monitor.app.get(Database).all('SELECT 1 FROM strips')).not.toEqual([]);
  });
});
