import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { SyntheticPatient } from '@wardbeat/simulators';
import { describe, expect, it } from 'vitest';
import { connectDevice, connectLive, startTestMonitor } from '../../../../../test/support/monitor';
import { scratchFolder } from '../../../../../test/support/processes';
import { Database } from '../../store/database';

const limits = { noSignalS: 60 };

async function patientOn(monitor, bed, options = {}) {
  const device = await connectDevice(monitor.mqttUrl, 'icu', bed, options);
  const patient = new SyntheticPatient({ seed: 1 });
  const live = async (scenario, durationS) => {
    patient.scenario = scenario;
    await device.play(patient.next(durationS));
  };
  await live('sinus', 20);
  return { ...device, live };
}

describe('alarms in the service', () => {
  it('latch, escalate, and clear for every client once one acknowledges', async () => {
    const monitor = await startTestMonitor({ limits, escalateAfterS: { high: 1 } });
    const client = await connectLive(monitor.httpUrl);
    const patient = await patientOn(monitor, '1');
    await patient.live('asystole', 10);
    await patient.live('sinus', 30);

    const { id, onset } = await client.waitFor({ type: 'alarm', kind: 'asystole', state: 'raised' });
    expect(id).toBe(`icu.1.asystole.${onset}`);
    await client.waitFor({ type: 'alarm-update', id, latched: true, escalated: true });
    const answer = await monitor.request('POST', `/alarms/${id}/acknowledge`);
    expect(answer).toMatchObject({ status: 200, body: { state: 'cleared', acknowledgedBy: 'local' } });
    await client.waitFor({ id, state: 'cleared' });
    expect(client.matching({ type: 'alarm', id }).map(({ state }) => state)).toEqual([
      'raised',
      'acknowledged',
      'cleared',
    ]);

    await monitor.request('PUT', `/alarms/${id}/verdict`, { verdict: true });
    expect(await monitor.list('/alarms?verdict=true&state=cleared&priority=high')).toMatchObject([{ id }]);
    expect(await monitor.list('/alarms?limit=1')).toEqual(await monitor.list('/alarms'));
    expect((await monitor.list('/audit')).map(({ action }) => action)).toEqual(['verdict', 'acknowledge']);
    expect((await monitor.request('POST', '/alarms/other/acknowledge')).status).toBe(404);
  });

  it("are raised for a new patient whose device starts its clock where the last one's did", async () => {
    const monitor = await startTestMonitor({ limits });
    const startMs = Date.UTC(2024, 0, 1);
    const stays = async () => (await monitor.list('/alarms?kind=asystole&order=asc')).map(({ stay }) => stay);
    for (const expected of [[1], [1, 2]]) {
      await monitor.request('POST', '/beds/icu/1/admit');
      await (await patientOn(monitor, '1', { startMs })).live('asystole', 10);
      await expect.poll(stays).toEqual(expected);
    }
  });

  it('end an audio pause when it expires', async () => {
    const monitor = await startTestMonitor({ limits });
    await monitor.request('POST', '/beds/icu/1/admit');
    const client = await connectLive(monitor.httpUrl, 'types=bed');
    await monitor.request('POST', '/beds/icu/1/audio-pause', { seconds: 1 });
    await client.waitFor({ type: 'bed', audioPausedUntil: null });
    expect(client.matching({ type: 'bed' })[0].audioPausedUntil).toBeGreaterThan(0);
  });

  it('come back from a backup, without duplicates, and can still clear', async () => {
    const first = await startTestMonitor({ limits });
    const before = await patientOn(first, '1');
    await before.live('tachycardia', 40);
    const { id } = await (await connectLive(first.httpUrl)).waitFor({ kind: 'tachycardia' });
    await first.request('POST', `/alarms/${id}/acknowledge`);
    await first.request('PUT', '/wards/icu/limits', { afibS: 45 });
    const dataDir = scratchFolder();
    copyFileSync((await first.request('POST', '/backups')).body.path, join(dataDir, 'wardbeat.db'));

    const second = await startTestMonitor({ limits, dataDir });
    const client = await connectLive(second.httpUrl);
    expect(client.messages[0]).toMatchObject({ id, state: 'acknowledged' });
    expect((await second.get('/beds/icu/1/limits')).effective.afibS).toBe(45);
    await (await patientOn(second, '1', { startMs: before.startMs + 70_000 })).live('sinus', 40);
    await client.waitFor({ id, state: 'cleared' });
    expect(await second.list('/alarms?kind=tachycardia')).toHaveLength(1);
  });

  it('are not raised again when the same signal is replayed', async () => {
    const monitor = await startTestMonitor({ limits });
    const client = await connectLive(monitor.httpUrl, 'types=alarm,vitals');
    const startMs = Date.now();
    for (const round of [1, 2]) {
      const patient = await patientOn(monitor, '1', { startMs });
      await patient.live('bigeminy', 10);
      await patient.live('sinus', 90);
      await patient.end();
      await expect.poll(() => client.matching({ type: 'vitals', t: startMs + 119_000 })).toHaveLength(round);
    }
    expect(client.matching({ type: 'alarm', kind: 'bigeminy' }).map(({ state }) => state)).toEqual([
      'raised',
      'cleared',
    ]);
  });

  it('go out while the store cannot be written, and are stored when it recovers', async () => {
    const monitor = await startTestMonitor({ limits });
    const database = monitor.app.get(Database);
    database.all('PRAGMA query_only = ON');
    await (await patientOn(monitor, '1')).live('asystole', 10);

    const client = await connectLive(monitor.httpUrl, 'after=0');
    const { id } = await client.waitFor({ kind: 'asystole' });
    await client.waitFor({ kind: 'storage', ward: '_system', state: 'raised' });
    await monitor.request('POST', `/alarms/${id}/acknowledge`);
    expect(await monitor.list('/alarms?state=acknowledged&verdict=none')).toMatchObject([{ id }]);

    database.all('PRAGMA query_only = OFF');
    await client.waitFor({ kind: 'storage', state: 'cleared' });
    await monitor.close();
    const restarted = await startTestMonitor({ limits, dataDir: monitor.dataDir });
    expect(await restarted.get(`/alarms/${id}`)).toMatchObject({ state: 'acknowledged' });
  });
});
