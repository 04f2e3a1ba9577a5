import { once } from 'node:events';
import { join } from 'node:path';
import {
  addAccounts,
  loadSettings,
  mosquittoFiles,
  newDevice,
  readAccessFile,
  removeAccounts,
  rewriteFile,
} from '@wardbeat/monitor/access';
import { synthesize } from '@wardbeat/simulators';
import { beforeAll, describe, expect, it } from 'vitest';
import { addToken, scratchAccessFile, startLockedMonitor, withToken } from '../support/access';
import { missing } from '../support/availability';
import { connectDevice, until } from '../support/monitor';
import { startMosquittoWithLogins } from '../support/mosquitto';
import { scratchFolder } from '../support/processes';

const FRAME = '{"fs": 250, "samples": [0, 0]}';
const profiles = [
  { topic: 'straps/{bed}/+', ward: 'icu', beds: { serial1: 'own', serial2: 'other' }, fs: 250 },
  { topic: 'ecg/{ward}/{bed}/+', fs: 250 },
];

async function startEmbedded(file) {
  const monitor = await startLockedMonitor(file, { profiles });
  return { monitor, url: monitor.mqttUrl, reload: async () => {} };
}

async function startOutside(file) {
  const folder = scratchFolder();
  const login = { username: 'monitor', password: 'the password of the monitor' };
  const settings = loadSettings({ flags: { mqtt: login, profiles } });
  const writeFiles = async () => {
    const files = mosquittoFiles(readAccessFile(file).accounts, settings, expect.unreachable);
    for (const [name, text] of Object.entries(files)) await rewriteFile(join(folder, name), () => text);
  };
  await writeFiles();
  const { url, reload } = await startMosquittoWithLogins(folder);
  const monitor = await startLockedMonitor(file, { profiles, mqtt: { url, ...login } });
  return { monitor, url, reload: () => writeFiles().then(reload) };
}

async function startOverWebSocket(file) {
  const embedded = await startEmbedded(file);
  return { ...embedded, url: embedded.url.replace('mqtt:', 'ws:') };
}

const brokers = [
  { name: 'the embedded broker over WebSocket', start: startOverWebSocket, isMissing: false },
  { name: 'the embedded broker', start: startEmbedded, isMissing: false },
  {
    name: 'Mosquitto with generated files',
    start: startOutside,
    isMissing: missing({ programs: ['mosquitto'] }),
  },
];

for (const { name, start, isMissing } of brokers) {
  describe.skipIf(isMissing)(name, () => {
    const file = scratchAccessFile();
    const passwords: Record<string, string> = {};
    let broker, admin;

    const connectAs = (username, ward = 'icu', bed = 'own', options = {}) =>
      connectDevice(broker.url, ward, bed, { username, password: passwords[username], ...options } as any);
    const bedKeys = async () => (await admin.list('/beds')).map(({ ward, bed }) => `${ward}/${bed}`);

    async function listenAs(username, filters) {
      const { client } = await connectAs(username);
      const heard = [];
      client.on('message', (topic, payload) => heard.push(`${topic} ${payload}`));
      for (const filter of filters) await client.subscribeAsync(filter, { qos: 1 }).catch(() => {});
      return heard;
    }

    beforeAll(async () => {
      const beds = {
        strap: { ward: 'icu', bed: 'own' },
        gateway: { ward: 'step', bed: '*' },
        spare: { ward: 'icu', bed: 'spare' },
      };
      for (const [device, bed] of Object.entries(beds)) {
        const { account, secret } = newDevice(device, [bed]);
        await addAccounts(file, [account]);
        passwords[device] = secret;
      }
      passwords.pager = await addToken(file, 'pager', 'admin', ['icu']);
      const token = await addToken(file, 'admin', 'admin');
      broker = await start(file);
      admin = withToken(broker.monitor, token);
    });

    it.each([
      { username: undefined, password: undefined },
      { username: 'stranger', password: 'x' },
      { password: 'wrong' },
      { password: '' },
    ])('refuses the login %j', async (login) => {
      await expect(connectAs('strap', 'icu', 'own', login)).rejects.toThrow(/not authori[sz]ed/i);
    });

    it("takes a device's frames for its own bed only, and keeps it connected", async () => {
      const pager = await connectAs('pager');
      await pager.publish(FRAME);
      const { client } = await connectAs('strap');
      const others = [
        'ecg/icu/other/samples',
        'ecg/step/own/samples',
        'straps/serial2/ecg',
        'straps/other/ecg',
        'ecg/icu/other/raw',
      ];
      for (const topic of others) await client.publishAsync(topic, FRAME, { qos: 1 });
      await (await connectAs('gateway', 'icu', 'other')).publish(FRAME);
      await (await connectAs('gateway', 'step', '7')).publish(FRAME);
      await expect.poll(bedKeys).toEqual(['step/7']);

      await client.publishAsync('straps/serial1/ecg', FRAME, { qos: 1 });
      await expect.poll(bedKeys).toEqual(['icu/own', 'step/7']);
    });

    it('passes on no alarm but those of the monitor, and those only to a token of the ward', async () => {
      const everything = ['#', 'ecg/+/+/alarms', 'ecg/+/+/samples', '$SYS/#'];
      const [pager, device] = [await listenAs('pager', everything), await listenAs('spare', everything)];
      const will = { topic: 'ecg/icu/own/alarms', payload: 'forged', qos: 1 };
      (await connectAs('strap', 'icu', 'own', { will })).client.stream.destroy();
      for (const sender of ['strap', 'pager']) await (await connectAs(sender)).publish('forged', 'alarms');

      const { block } = synthesize({ seed: 1, scenario: 'asystole', durationS: 20 });
      await (await connectAs('gateway', 'step', '8')).play(block);
      await until(async () => (await admin.list('/alarms?ward=step&kind=asystole')).length);
      await (await connectAs('spare', 'icu', 'spare')).play(block);
      await expect.poll(() => pager.join()).toMatch(/ecg\/icu\/spare\/alarms [^ ]*asystole/);
      expect(pager.filter((message) => !/^ecg\/(icu|_system)\/\w+\/alarms \{/.test(message))).toEqual([]);
      expect(device).toEqual([]);
    });

    it('cuts off a removed device, and no other', async () => {
      const [spare, strap] = [await connectAs('spare'), await connectAs('strap')];
      await Promise.all([
        once(spare.client as any, 'close').catch(() => {}),
        removeAccounts(file, ['spare']).then(broker.reload),
      ]);
      await expect(connectAs('spare')).rejects.toThrow(/not authori[sz]ed/i);
      await strap.publish(FRAME);
    });

    if (start === startEmbedded) {
      it("lets no device take over another's connection by its client id", async () => {
        const strap = await connectAs('strap', 'icu', 'own', { clientId: 'same' });
        await connectAs('gateway', 'step', '7', { clientId: 'same' });
        await strap.publish(FRAME);
        expect(strap.client.connected).toBe(true);
      });

      it('shows what it refused among the rejected frames', async () => {
        expect(await admin.list('/rejected-frames')).toEqual(
          expect.arrayContaining([
            expect.objectContaining({ topic: '(login of strap)', cause: 'bad-login' }),
            expect.objectContaining({
              topic: 'straps/serial2/ecg',
              bed: 'other',
              lastMessage: 'strap may not publish to this topic',
            }),
          ]),
        );
      });
    }
  });
}
