import { readFileSync } from 'node:fs';
import { request } from 'node:https';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { addUser, PASSWORD, scratchAccessFile, startLockedMonitor } from '../support/access';
import { missing } from '../support/availability';
import { makeCertificate } from '../support/certificates';
import { connectDevice, connectLive, startTestMonitor, until } from '../support/monitor';
import { startMosquitto } from '../support/mosquitto';

const succeeds = (promise) =>
  promise.then(
    () => true,
    () => false,
  );

describe.skipIf(missing({ programs: ['openssl'] }))('TLS', () => {
  it('carries frames in and events out, and takes a renewed certificate without dropping either', async () => {
    const tls = makeCertificate();
    const { httpUrl, mqttUrl } = await startTestMonitor({ http: { tls }, mqtt: { tls } });
    expect([httpUrl, mqttUrl]).toEqual([expect.stringMatching(/^https:/), expect.stringMatching(/^mqtts:/)]);
    await expect(connectDevice(mqttUrl, 'icu', '1')).rejects.toThrow('self-signed');
    const trust = () => ({ ca: readFileSync(tls.cert) }) as any;
    const live = await connectLive(httpUrl, 'types=bed', trust());
    const device = await connectDevice(mqttUrl, 'icu', '1', trust());
    await connectDevice(mqttUrl.replace('mqtts:', 'wss:'), 'icu', '3', trust());

    makeCertificate(dirname(tls.cert));
    await until(() => succeeds(connectLive(httpUrl, '', trust())));
    await until(() => succeeds(connectDevice(mqttUrl, 'icu', '2', trust())));
    await device.publish('{"fs": 250, "samples": [0]}');
    await live.waitFor({ type: 'bed', bed: '1' });
  });

  it('keeps the session cookie off plain HTTP', async () => {
    const [tls, file] = [makeCertificate(), scratchAccessFile()];
    await addUser(file, 'nurse', 'viewer');
    const { httpUrl } = await startLockedMonitor(file, { http: { tls } });
    const options = {
      method: 'POST',
      ca: readFileSync(tls.cert),
      headers: { 'content-type': 'application/json' },
    };
    const answer: any = await new Promise((resolve) =>
      request(`${httpUrl}/api/v1/session`, options, resolve).end(
        JSON.stringify({ name: 'nurse', password: PASSWORD }),
      ),
    );
    expect(answer.resume().headers['set-cookie'][0]).toContain('; Secure');
  });

  it('names the setting when a file is missing or a key does not fit', async () => {
    const [one, other] = [makeCertificate(), makeCertificate()];
    await expect(startTestMonitor({ http: { tls: { ...one, key: other.key } } })).rejects.toThrow(
      /http.tls .*mismatch/,
    );
    await expect(startTestMonitor({ mqtt: { tls: { ...one, cert: 'absent.pem' } } })).rejects.toThrow(
      /mqtt.tls .*absent.pem/,
    );
  });

  it.skipIf(missing({ programs: ['mosquitto'] }))('trusts an outside broker only by mqtt.ca', async () => {
    const [server, client] = [makeCertificate(), makeCertificate()];
    const { port } = await startMosquitto([
      'allow_anonymous true',
      `certfile ${server.cert}`,
      `keyfile ${server.key}`,
      `cafile ${client.cert}`,
      'require_certificate true',
    ]);
    const readyWith = async (ca) => {
      const { httpUrl } = await startTestMonitor({
        mqtt: { url: `mqtts://127.0.0.1:${port}`, ca, ...client },
      });
      return async () => (await fetch(`${httpUrl}/ready`)).ok;
    };
    const isWrongReady = await readyWith(client.cert);
    await until(await readyWith(server.cert));
    expect(await isWrongReady()).toBe(false);
  });
});
