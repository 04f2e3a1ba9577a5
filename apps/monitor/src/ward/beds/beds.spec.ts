import { synthesize } from '@wardbeat/simulators';
import { beforeAll, describe, expect, it } from 'vitest';
import { connectDevice, connectLive, startTestMonitor } from '../../../../../test/support/monitor';

const signal = (scenario, durationS = 40) => synthesize({ seed: 1, scenario, durationS }).block;

let monitor;
let live;

beforeAll(async () => {
  const wards = { cardio: { limits: { afibS: 60 }, beds: { 7: { limits: { pauseS: 3 } } } } };
  monitor = await startTestMonitor({ wards, limits: { noSignalS: 60 } });
  live = await connectLive(monitor.httpUrl, 'types=alarm,bed');
});

async function bedPlaying(bed, block) {
  const device = await connectDevice(monitor.mqttUrl, 'icu', bed);
  await device.play(block);
  await expect
    .poll(async () => (await monitor.get(`/beds/icu/${bed}`)).lastSampleAt)
    .toBe(device.startMs + 40_000);
  return device;
}

describe('a bed', () => {
  it('appears on its first frame, and is listed in natural order', async () => {
    for (const bed of ['10', '2']) await bedPlaying(bed, signal('sinus'));
    const beds = await monitor.list('/beds?ward=icu&limit=1');
    expect(beds.map(({ bed }) => bed)).toEqual(['2', '10']);
    expect(beds[0]).toMatchObject({
      state: 'monitoring',
      signal: { fs: 360, leads: ['II'] },
      vitals: { rhythm: 'sinus' },
    });
  });

  it("gives a new patient none of the last one's alarms, limits, shapes or history", async () => {
    await bedPlaying('new', signal('bigeminy'));
    const path = '/beds/icu/new';
    await monitor.request('PUT', `${path}/limits`, { afibS: 90 });
    const earlierBeats = await monitor.list(`${path}/beats`);
    const { id } = await live.waitFor({ bed: 'new', kind: 'bigeminy' });

    const { body } = await monitor.request('POST', `${path}/admit`, { label: '<b>B</b>' });
    expect(body).toMatchObject({ label: '<b>B</b>', stay: 1, vitals: null, lastSampleAt: null });
    await live.waitFor({ id, state: 'cleared' });
    expect((await monitor.get(`${path}/limits`)).own).toEqual({});
    for (const list of ['shapes', 'beats', 'waveform', 'rhythms', 'vitals']) {
      expect(await monitor.list(`${path}/${list}`)).toEqual([]);
    }
    expect(await monitor.list('/alarms?ward=icu&bed=new')).toEqual([]);

    await bedPlaying('new', signal('sinus'));
    expect((await monitor.list(`${path}/beats`)).filter((beat) => beat.class === 'V')).toEqual([]);
    expect(await monitor.list(`${path}/beats?stay=0`)).toEqual(expect.arrayContaining(earlierBeats));
  });

  it('ignores frames in standby, and analyses again after resume', async () => {
    const device = await bedPlaying('away', signal('sinus'));
    await monitor.request('POST', '/beds/icu/away/standby');
    await device.play(signal('asystole'));
    await bedPlaying('after-away', signal('sinus'));
    await monitor.request('POST', '/beds/icu/away/resume');
    await device.play(signal('bigeminy'));

    await live.waitFor({ bed: 'away', kind: 'bigeminy' });
    expect(live.matching({ bed: 'away', kind: 'asystole' })).toEqual([]);
  });

  it('can be removed once it is discharged, and the audit log says who did what, without labels', async () => {
    await monitor.request('POST', '/beds/icu/gone/admit', { label: 'private' });
    expect((await monitor.request('DELETE', '/beds/icu/gone')).status).toBe(409);
    await monitor.request('POST', '/beds/icu/gone/discharge');
    expect((await monitor.request('DELETE', '/beds/icu/gone')).status).toBe(204);
    await live.waitFor({ bed: 'gone', removed: true });

    const audit = await monitor.list('/audit?ward=icu&bed=gone&limit=2');
    expect(audit.map(({ user, action }) => `${user} ${action}`)).toEqual([
      'local remove',
      'local discharge',
      'local admit',
    ]);
    expect(JSON.stringify(audit)).not.toContain('private');
  });

  it('forgets its shapes on relearn', async () => {
    const device = await bedPlaying('relearn', signal('bigeminy'));
    const labels = async () => (await monitor.list('/beds/icu/relearn/shapes')).map(({ label }) => label);
    expect(await labels()).toContain('pvc');
    await monitor.request('POST', '/beds/icu/relearn/relearn');
    await device.play(signal('sinus'));
    await expect.poll(labels).not.toContain('pvc');
  });
});

describe('limits', () => {
  it('reach a running bed from its ward', async () => {
    const device = await connectDevice(monitor.mqttUrl, 'step-down', '1');
    await device.play(signal('sinus'));
    await monitor.request('PUT', '/wards/step-down/limits', { bradycardiaBpm: 100 });
    await device.play(signal('sinus'));
    expect((await live.waitFor({ ward: 'step-down', kind: 'bradycardia' })).reason).toContain('100');
  });

  it('are laid over those of the configuration', async () => {
    await monitor.request('PUT', '/wards/cardio/limits', { pauseS: 2, pvcPerMinute: 5 });
    const { body } = await monitor.request('PUT', '/beds/cardio/7/limits', { pvcPerMinute: 20 });
    expect(body).toMatchObject({
      inherited: { noSignalS: 60, afibS: 60, pauseS: 3, pvcPerMinute: 5 },
      own: { pvcPerMinute: 20 },
      effective: { pauseS: 3, pvcPerMinute: 20 },
    });
  });

  it('are refused when they are unsafe, or clash with those of a bed', async () => {
    const refusal = async (path, limits) =>
      (await monitor.request('PUT', `${path}/limits`, limits)).body.message;
    expect(await refusal('/wards/west', { disabled: ['asystole'] })).toContain('cannot be turned off');
    await monitor.request('PUT', '/beds/west/1/limits', { bradycardiaBpm: 42 });
    expect(await refusal('/wards/west', { extremeBradycardiaBpm: 45 })).toContain('With the limits of bed 1');
    expect((await monitor.get('/wards/west/limits')).own).toEqual({});
  });

  it('work for a ward named like a property of every object', async () => {
    expect((await monitor.get('/beds/constructor/__proto__/limits')).effective.asystoleS).toBe(4);
  });
});

describe('a published method', () => {
  it('gives a second opinion on the beds that it is set for, beside the default beats', async () => {
    const device = await bedPlaying('opinion', signal('sinus'));
    const methods = ['zhao-2005', 'toulni-2021'];
    expect((await monitor.request('PUT', '/beds/icu/opinion/methods', { methods })).body.effective).toEqual(
      methods,
    );
    await device.play(signal('sinus', 130));

    await expect
      .poll(() => monitor.list('/beds/icu/opinion/windows'))
      .toContainEqual(expect.objectContaining({ method: 'toulni-2021' }));
    const opinions = await monitor.list('/beds/icu/opinion/beats?method=zhao-2005&limit=20');
    expect(opinions[0].t).toBeGreaterThanOrEqual(device.startMs + 40_000);
    expect((await monitor.list('/beds/icu/opinion/beats')).filter(({ method }) => method)).toEqual([]);
  });
});
