import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSettings, mosquittoFiles, newDevice, rewriteFile } from '@wardbeat/monitor/access';
import { synthesize } from '@wardbeat/simulators';
import { describe, expect, test } from 'vitest';
import { missing } from '../support/availability';
import { startLivePatient, storedS } from '../support/live-patient';
import { connectDevice, connectLive, serve, startTestMonitor, until } from '../support/monitor';
import { startMosquitto, startMosquittoWithLogins } from '../support/mosquitto';
import { outputVariables, stateKey, subscribeToAlarms } from '../support/outputs';
import { scratchFolder } from '../support/processes';

describe.skipIf(missing({ programs: ['mosquitto'] }))('the broker restarts', () => {
  test('beds show no-signal meanwhile, the session resumes, and no frame or alarm is lost', async () => {
    const mosquitto = await startMosquitto();
    const monitor = await serve([], outputVariables({ mosquitto }));
    const readiness = async () => (await fetch(`${monitor.httpUrl}/ready`)).status;
    const client = await connectLive(monitor.httpUrl);
    const mqttAlarms = await subscribeToAlarms(mosquitto.url);
    const patient = await startLivePatient(mosquitto.url, '1', 'afib', 70);
    const afib = await client.waitFor({ kind: 'afib', state: 'raised' });

    await mosquitto.stop();
    const noSignal = await client.waitFor({ kind: 'no-signal', state: 'raised' });
    expect(await readiness()).toBe(503);

    await mosquitto.start();
    await client.waitFor({ id: noSignal.id, state: 'cleared' });
    expect(await readiness()).toBe(200);
    await patient.end();
    await expect.poll(() => storedS(monitor, '1')).toBe(patient.sentS());

    const clinical = (await monitor.list('/alarms')).filter(({ priority }) => priority !== 'technical');
    expect(clinical.filter(({ kind }) => ['afib', 'asystole', 'pause'].includes(kind))).toMatchObject([
      { id: afib.id, state: 'raised' },
    ]);
    const announced = client.matching({ type: 'alarm' }).map(stateKey);
    await expect.poll(() => mqttAlarms.map(stateKey)).toEqual(expect.arrayContaining(announced));
  });

  test('after a crash, it keeps the frames of a device that is back before the monitor', async () => {
    const folder = scratchFolder();
    const login = { username: 'monitor', password: 'the password of the monitor' };
    const { account, secret } = await newDevice('strap', [{ ward: 'icu', bed: '1' }]);
    const files = mosquittoFiles([account], loadSettings({ flags: { mqtt: login } }), expect.unreachable);
    for (const [name, text] of Object.entries(files)) await rewriteFile(join(folder, name), () => text);
    const mosquitto = await startMosquittoWithLogins(folder);
    const settings = { dataDir: scratchFolder(), mqtt: { url: mosquitto.url, ...login } };
    const before = await startTestMonitor(settings);
    const saved = join(mosquitto.folder, 'mosquitto.db');
    await until(() => existsSync(saved) && readFileSync(saved).includes('ecg/+/+/samples'));

    await mosquitto.stop('SIGKILL');
    await before.close();
    await mosquitto.start();
    const options = { username: 'strap', password: secret, startMs: Date.now() - 20_000 };
    const device = await connectDevice(mosquitto.url, 'icu', '1', options);
    await device.play(synthesize({ durationS: 20, rateHz: 360 }).block);
    await device.end();
    const after = await startTestMonitor(settings);
    await expect.poll(() => storedS(after, '1').catch(() => 0)).toBe(20);
  });
});
