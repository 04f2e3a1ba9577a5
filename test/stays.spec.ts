import { synthesize } from '@wardbeat/simulators';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Retention } from '../apps/monitor/src/history/retention';
import { Strips } from '../apps/monitor/src/history/strips';
import { webhookMessage } from '../apps/monitor/src/outputs/webhook/webhook-message';
import { connectDevice, connectLive, startTestMonitor, until } from './support/monitor';

const PATIENT = { name: 'Ada <b>Okafor</b>', recordNumber: 'MRN-4711', note: 'Allergic to\namiodarone' };
const signal = (scenario, durationS, seed = 2) =>
  synthesize({ seed, scenario, durationS, leads: ['II'] }).block;

describe('following a patient', () => {
  let monitor;
  const post = (path, body = {}) => monitor.request('POST', `/beds/${path}`, body);
  const beatsOf = async (bed, query = '') =>
    (await monitor.list(`/beds/${bed}/beats?${query}`)).map(({ t, class: beatClass }) => [t, beatClass]);

  /** Plays signal that ends now, and waits for its analysis. */
  async function play(
    place,
    block,
    startMs = Date.now() - (1000 * block.samplesMv[0].length) / block.rateHz,
  ) {
    const device = await connectDevice(monitor.mqttUrl, ...place.split('/'), { startMs });
    await device.play(block);
    const endMs = startMs + (1000 * block.samplesMv[0].length) / block.rateHz;
    await until(async () => (await monitor.get(`/beds/${place}`)).lastSampleAt > endMs - 100);
    return { ...device, endMs };
  }

  beforeAll(async () => void (monitor = await startTestMonitor()));

  it('moves a stay to a new bed of another ward with all it has, also across a restart', async () => {
    await post('icu/1/admit', { label: 'post-op', ...PATIENT });
    await monitor.request('PUT', '/beds/icu/1/limits', { pauseS: 3 });
    const { endMs } = await play('icu/1', signal('pvcs', 100));
    const before = await beatsOf('icu/1');
    const [alarm] = await monitor.list('/alarms?ward=icu&bed=1&kind=pvc-rate');
    const [left, entered] = await Promise.all(
      ['icu', 'step'].map((ward) => connectLive(monitor.httpUrl, `wards=${ward}`)),
    );

    const { body } = await post('icu/1/transfer', { ward: 'step', bed: '7' });
    expect(body).toMatchObject({
      ward: 'step',
      bed: '7',
      state: 'monitoring',
      label: 'post-op',
      patient: PATIENT,
    });
    await left.waitFor({ id: alarm.id, state: 'cleared' });
    await entered.waitFor({ id: alarm.id, state: 'raised', bed: '7' });
    const pages = [...left.matching({ id: alarm.id }), ...entered.matching({ id: alarm.id })].flatMap(
      (message) => webhookMessage(message, '')?.id.split(':').slice(4).join() ?? [],
    );
    expect(pages).toEqual(['raised', 'raised,move1']);

    await play('step/7', signal('pvcs', 6), endMs + 1000);
    const normalBeats = async () =>
      (await monitor.list('/beds/step/7/shapes')).find(({ dominant }) => dominant)?.beats;
    await expect
      .poll(normalBeats)
      .toBeGreaterThanOrEqual(before.filter(([, beatClass]) => beatClass === 'N').length);

    await monitor.close();
    monitor = await startTestMonitor({ dataDir: monitor.dataDir });
    const after = await beatsOf('step/7');
    expect(after.slice(0, before.length)).toEqual(before);
    expect(after.length).toBeGreaterThan(before.length + 5);
    expect(await monitor.list('/alarms?ward=step&bed=7&kind=pvc-rate')).toMatchObject([
      { id: alarm.id, ward: 'step', state: 'raised' },
    ]);
    expect((await monitor.get(`/alarms/${alarm.id}/strip`)).beats.length).toBeGreaterThan(10);
    expect((await monitor.get('/beds/step/7/limits')).own).toEqual({ pauseS: 3 });

    const { patient, state } = await monitor.get('/beds/icu/1');
    expect([patient, state, await monitor.list('/alarms?ward=icu'), await monitor.list('/stays')]).toEqual([
      undefined,
      'discharged',
      [],
      [],
    ]);
    expect((await monitor.request('GET', '/beds/icu/1/waveform?stay=1')).status).toBe(404);
    expect(JSON.stringify(await monitor.list('/audit'))).not.toMatch(/Okafor|4711|amiodarone|post-op/);
  });

  it('swaps two occupied beds, and refuses to overwrite one', async () => {
    await Promise.all([play('a/1', signal('sinus', 12)), play('a/2', signal('afib', 12, 3))]);
    await post('a/2/standby', { reason: 'X-ray' });
    const [first, second] = [await beatsOf('a/1'), await beatsOf('a/2')];
    for (const [path, bed, status] of [
      ['a/1/transfer', '2', 409],
      ['a/1/transfer', '1', 409],
      ['a/1/swap', '9', 404],
      ['a/9/transfer', '3', 404],
      ['a/1/transfer', 'a b', 400],
    ])
      expect((await post(path, { ward: 'a', bed })).status, `${path} to ${bed}`).toBe(status);

    await post('a/1/swap', { ward: 'a', bed: '2' });
    expect((await beatsOf('a/2')).slice(0, first.length)).toEqual(first);
    expect((await beatsOf('a/1')).slice(0, second.length)).toEqual(second);
    expect(await monitor.list('/beds?ward=a')).toMatchObject([
      { state: 'standby', standby: { reason: 'X-ray' } },
      { state: 'monitoring' },
    ]);
  });

  it('lets only one of two patients into a bed that both are sent to at once', async () => {
    await Promise.all([post('b/1/admit', { name: 'One' }), post('b/2/admit', { name: 'Two' })]);
    const answers = await Promise.all(
      ['b/1', 'b/2'].map((from) => post(`${from}/transfer`, { ward: 'b', bed: '3' })),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 409]);
    expect((await monitor.list('/beds?ward=b')).flatMap(({ patient }) => patient?.name ?? []).sort()).toEqual(
      ['One', 'Two'],
    );
  });

  it('lists a discharged stay from its first sample, says that its bed still sends, and undoes the discharge', async () => {
    const device = await play('c/1', signal('sinus', 20));
    await monitor.request('PUT', '/beds/c/1/patient', PATIENT);
    await monitor.request('PUT', '/beds/c/1/limits', { pauseS: 3 });
    await post('c/1/discharge');
    expect(await monitor.list('/stays?ward=c')).toMatchObject([{ bed: '1', stay: 0, patient: PATIENT }]);
    const { firstSampleAt, admittedAt } = await monitor.get('/beds/c/1/stay?stay=0');
    expect(admittedAt - firstSampleAt).toBeGreaterThan(19_000);
    expect((await monitor.get('/beds/c/1')).ignoredFrameAt).toBeUndefined();
    await device.play(signal('sinus', 1));
    await expect
      .poll(async () => (await monitor.get('/beds/c/1')).ignoredFrameAt)
      .toBeGreaterThan(admittedAt);

    await post('c/1/admit', { name: 'Next' });
    expect([await beatsOf('c/1'), (await post('c/1/readmit', { stay: 0 })).status]).toEqual([[], 409]);
    await post('c/1/discharge');
    expect((await post('c/1/readmit', { stay: 0 })).body).toMatchObject({
      state: 'monitoring',
      patient: PATIENT,
      admittedAt,
    });
    expect((await beatsOf('c/1')).length).toBeGreaterThan(15);
    expect((await monitor.get('/beds/c/1/limits')).own).toEqual({ pauseS: 3 });
    expect(await monitor.list('/beds/c/1/shapes')).toMatchObject([{ dominant: true }]);
    expect((await monitor.list('/stays?ward=c')).map(({ patient }) => patient.name)).toEqual(['Next']);
  });

  it('asks whose a new device is until someone answers, and tells of two devices and of a low battery', async () => {
    const { publish } = await connectDevice(monitor.mqttUrl, 'f', '1');
    const samples = [...signal('sinus', 30).samplesMv[0]];
    let [senders, seq] = [{ 'patch-1': 9 } as any, 0];
    const sending = setInterval(() => {
      const part = samples.slice((seq % 120) * 90, (seq % 120) * 90 + 90);
      for (const [device, battery] of Object.entries(senders))
        void publish(JSON.stringify({ fs: 360, unit: 'mV', seq, device, battery, samples: part }));
      seq++;
    }, 250);
    onTestFinished(() => clearInterval(sending));
    const open = async () =>
      (await monitor.list('/alarms?ward=f&state=open&priority=technical'))
        .map(({ kind }) => kind)
        .filter((kind) => /device|battery/.test(kind));

    await expect.poll(open).toEqual(['battery-low']);
    await post('f/1/standby');
    await post('f/1/resume');
    await expect.poll(open).toEqual(['battery-low']);
    senders = { 'patch-2': undefined };
    await expect.poll(open).toContain('device-changed');
    await publish('{"battery": 95}', 'status');
    await expect.poll(open).toEqual(['device-changed']);
    await expect
      .poll(async () => (await monitor.get('/beds/f/1')).device)
      .toEqual({ name: 'patch-2', batteryPercent: 95 });

    const [{ id }] = await monitor.list('/alarms?ward=f&kind=device-changed');
    await monitor.request('POST', `/alarms/${id}/acknowledge`);
    expect(await open()).toEqual(['device-changed']);
    await post('f/1/same-patient');
    expect(await open()).toEqual([]);
    senders = { 'patch-2': 95, 'patch-3': 5 };
    await expect.poll(open).toEqual(['second-device']);
  });

  it('ends a standby at its time', async () => {
    await post('d/1/admit');
    expect((await post('d/1/standby', { until: 1000 })).status).toBe(400);
    expect((await post('d/1/standby', { reason: 'Shower', until: Date.now() + 500 })).body.state).toBe(
      'standby',
    );
    await expect
      .poll(() => monitor.get('/beds/d/1'))
      .toSatisfy(({ state, standby }) => state === 'monitoring' && !standby);
  });

  it('holds the correction of a shape for later beats, also in the next bed, until it is undone', async () => {
    const whole = signal('pvcs', 100);
    const part = (fromS, toS) => ({
      ...whole,
      samplesMv: [whole.samplesMv[0].subarray(fromS * 360, toS * 360)],
    });
    const startMs = Date.now() - 100_000;
    const device = await play('g/1', part(0, 40), startMs);
    const [[t]] = (await beatsOf('g/1')).filter(([, beatClass]) => beatClass === 'V');
    const { id } = (await post('g/1/corrections', { t, label: 'lbbb', family: true })).body;
    await device.play(part(40, 70));
    await until(async () => (await monitor.get('/beds/g/1')).lastSampleAt > startMs + 69_000);
    await post('g/1/transfer', { ward: 'g', bed: '2' });
    await play('g/2', part(70, 100), startMs + 70_000);

    const pvcsFrom = async (s) =>
      (await beatsOf('g/2', `from=${startMs + 1000 * s}`)).filter(([, beatClass]) => beatClass === 'V')
        .length;
    expect(await pvcsFrom(40)).toBe(0);
    await monitor.request('DELETE', `/beds/g/2/corrections/${id}`);
    expect(await pvcsFrom(70)).toBeGreaterThan(4);
  });

  it('keeps a saved strip after its waveform has gone, and a correction with the analysis’s own label', async () => {
    const { endMs } = await play('e/1', signal('pvcs', 40));
    await post('e/1/standby');
    await until(async () => (await beatsOf('e/1')).at(-1)[0] > endMs - 1500);
    const before = await beatsOf('e/1');
    const pvcs = before.filter(([, beatClass]) => beatClass === 'V');
    const family = (await post('e/1/corrections', { t: pvcs[0][0] + 20, label: 'fusion', family: true }))
      .body;
    await post('e/1/corrections', { t: pvcs[1][0], label: 'apb' });
    await post('e/1/transfer', { ward: 'e', bed: '2' });
    const changed = async () =>
      (await monitor.list('/beds/e/2/beats')).flatMap((beat) =>
        beat.original ? beat.original.class + beat.class : [],
      );
    expect(await changed()).toEqual(pvcs.map((_, index) => (index === 1 ? 'VS' : 'VF')));
    await monitor.request('DELETE', `/beds/e/2/corrections/${family.id}`);
    expect(await changed()).toEqual(['VS']);
    expect((await post('e/2/corrections', { t: endMs + 5000, label: 'pvc' })).status).toBe(400);
    expect((await monitor.list('/audit?ward=e')).map(({ action }) => action)).toEqual(
      expect.arrayContaining(['add-correction', 'remove-correction']),
    );

    const span = { from: pvcs[1][0] - 3000, to: pvcs[1][0] + 3000 };
    const { id } = (
      await post('e/2/strips', { ...span, note: PATIENT.note, measures: [{ ...span, text: '6000 ms' }] })
    ).body;
    const saved = await monitor.get(`/beds/e/2/strips/${id}`);
    expect(saved).toMatchObject({
      note: PATIENT.note,
      beats: expect.arrayContaining([expect.objectContaining({ class: 'S' })]),
    });
    expect(saved.waveform.at(-1).end).toBeCloseTo(span.to, -1);
    expect((await monitor.request('GET', `/beds/d/1/strips/${id}`)).status).toBe(404);

    const laterMs = Date.now() + 20 * 24 * 3_600_000;
    for (let batch = 0; batch < 5; batch++) await monitor.app.get(Strips).run(laterMs);
    await monitor.app.get(Retention).run(laterMs);
    expect([await monitor.list('/beds/e/2/waveform'), await monitor.get(`/beds/e/2/strips/${id}`)]).toEqual([
      [],
      saved,
    ]);
  });
});
