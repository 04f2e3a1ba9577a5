import { DemoModule } from '@wardbeat/monitor';
import { addAccounts, newDevice } from '@wardbeat/monitor/access';
import { ROLES, SYSTEM_BED } from '@wardbeat/protocol';
import { DemoWard, synthesize } from '@wardbeat/simulators';
import { beforeAll, describe, expect, it } from 'vitest';
import { addToken, scratchAccessFile, startLockedMonitor, withToken } from '../support/access';
import { connectDevice, connectLive, until } from '../support/monitor';

const BED = '/api/v1/beds/:ward/:bed';
const settingsOfCare = ['limits', 'methods'].flatMap((name) => [
  `${BED}/${name}`,
  `/api/v1/wards/:ward/${name}`,
]);

/** The least role of every route. A route that is missing here fails the first test. */
const ROUTES = {
  anyone: ['GET /health', 'GET /ready', 'POST /api/v1/session'],
  viewer: [
    ...['', '/shapes', '/beats', '/rhythms', '/windows', '/vitals', '/waveform', '/wavelet', '/export'].map(
      (path) => `GET ${BED}${path}`,
    ),
    ...['stay', 'outline', 'strips', 'strips/:id', 'corrections', 'reference', 'annotations'].map(
      (path) => `GET ${BED}/${path}`,
    ),
    ...[
      'beds',
      'stays',
      'alarms',
      'alarms/:id',
      'alarms/:id/strip',
      'catalogue',
      'rejected-frames',
      'session',
      'demo',
    ].map((path) => `GET /api/v1/${path}`),
    ...settingsOfCare.map((path) => `GET ${path}`),
    'GET /metrics',
    'DELETE /api/v1/session',
  ],
  clinician: [
    ...[
      'admit',
      'standby',
      'resume',
      'discharge',
      'relearn',
      'audio-pause',
      'transfer',
      'swap',
      'readmit',
      'same-patient',
      'strips',
      'corrections',
    ].map((action) => `POST ${BED}/${action}`),
    ...settingsOfCare.map((path) => `PUT ${path}`),
    `PUT ${BED}/label`,
    `PUT ${BED}/patient`,
    `DELETE ${BED}/strips/:id`,
    `DELETE ${BED}/corrections/:id`,
    `DELETE ${BED}`,
    'POST /api/v1/alarms/:id/acknowledge',
    'PUT /api/v1/alarms/:id/verdict',
    'GET /api/v1/audit',
    'PUT /api/v1/demo/:ward/:bed',
  ],
  admin: ['POST /api/v1/backups'],
};
const SPANNING_WARDS = ['GET /metrics', 'POST /api/v1/backups'];
const guarded = ROLES.flatMap((role) => ROUTES[role].map((route) => ({ route, role })));

let monitor, gateway;
const clients: Record<string, any> = {};
const alarmIds: Record<string, string> = {};

async function call(route, client, ward = 'icu', query = '') {
  const [method, pattern] = route.split(' ');
  const path = pattern.replace(':ward', ward).replace(':bed', '1').replace(':id', alarmIds[ward]);
  const body = path.endsWith('verdict') ? '{"verdict": true}' : undefined;
  const headers = { 'content-type': 'application/json', ...client?.headers };
  const response = await fetch(monitor.httpUrl + path + query, { method, headers, body });
  return { status: response.status, text: await response.text() };
}

async function playEpisode(ward, bed) {
  const device = await connectDevice(monitor.mqttUrl, ward, bed, gateway);
  await device.publish('not a frame');
  await device.play(synthesize({ seed: 1, scenario: 'asystole', durationS: 20 }).block);
  await until(async () => (await clients.admin.list(`/alarms?ward=${ward}&bed=${bed}&kind=asystole`)).length);
}

/** Two wards, each with a bed, an alarm, an audit record and a rejected frame. The demo adds a third. */
beforeAll(async () => {
  const file = scratchAccessFile();
  const { account, secret } = newDevice(
    'gateway',
    ['icu', 'hidden'].map((ward) => ({ ward, bed: '*' })),
  );
  await addAccounts(file, [account]);
  gateway = { username: 'gateway', password: secret };
  const tokens = { icuAdmin: await addToken(file, 'icu-admin', 'admin', ['icu']) };
  for (const role of ROLES) tokens[role] = await addToken(file, role, role);
  monitor = await startLockedMonitor(file, {}, [DemoModule.with(new DemoWard([]))]);
  for (const [name, token] of Object.entries(tokens)) clients[name] = withToken(monitor, token);

  for (const ward of ['icu', 'hidden']) {
    await playEpisode(ward, '1');
    alarmIds[ward] = (await clients.admin.list(`/alarms?ward=${ward}&kind=asystole`))[0].id;
    await clients.admin.request('PUT', `/beds/${ward}/1/label`, { label: `patient in ${ward}` });
  }
});

it('has every route of the monitor in its list', () => {
  const registered = monitor.app
    .getHttpAdapter()
    .getInstance()
    .router.stack.filter(({ route }) => route && !route.path.startsWith('/api/docs'))
    .flatMap(({ route }) =>
      Object.keys(route.methods).map((method) => `${method.toUpperCase()} ${route.path}`),
    );
  expect(registered.sort()).toEqual(Object.values(ROUTES).flat().sort());
});

describe('an admin of one ward', () => {
  const routes = guarded.map(({ route }) => route);

  it.each(routes.filter((route) => route.includes(':ward')))('is refused %s of another', async (route) => {
    expect((await call(route, clients.icuAdmin, 'hidden', '?ward=icu')).status).toBe(403);
  });

  it.each(routes.filter((route) => route.includes('alarms/:id')))(
    'cannot find %s of another',
    async (route) => {
      expect((await call(route, clients.icuAdmin, 'hidden')).status).toBe(404);
      expect((await call(route, clients.icuAdmin, 'icu')).status).toBe(200);
    },
  );

  it('loses a patient who moves to another, and cannot send one there', async () => {
    const move = (client) => client.request('POST', '/beds/icu/5/transfer', { ward: 'hidden', bed: '5' });
    await playEpisode('icu', '5');
    const [{ id }] = await clients.icuAdmin.list('/alarms?ward=icu&bed=5&kind=asystole');
    expect([(await move(clients.icuAdmin)).status, (await move(clients.admin)).status]).toEqual([403, 200]);
    for (const path of ['waveform', 'beats', 'stay', 'strips']
      .map((name) => `/beds/icu/5/${name}?stay=0`)
      .concat(`/alarms/${id}`)) {
      const { status, body } = await clients.icuAdmin.request('GET', path);
      expect([status, body.message], path).toEqual([404, expect.not.stringContaining('hidden')]);
    }
    await clients.admin.request('POST', '/beds/hidden/5/discharge');
    expect([await clients.icuAdmin.list('/stays'), await clients.admin.list('/stays')]).toMatchObject([
      [],
      [{ ward: 'hidden' }],
    ]);
  });

  it.each(SPANNING_WARDS)('is refused %s', async (route) => {
    expect((await call(route, clients.icuAdmin)).status).toBe(403);
  });

  it.each(routes.filter((route) => /^GET [^:]+$/.test(route)))(
    'reads nothing of another in %s',
    async (route) => {
      for (const query of ['', '?bed=1', '?ward=hidden', '?ward=icu&ward=hidden']) {
        expect((await call(route, clients.icuAdmin, 'icu', query)).text).not.toMatch(/hidden|"ward":"demo"/);
      }
    },
  );

  it.each(['/beds', '/alarms', '/audit', '/rejected-frames'])('gets its own part of %s', async (path) => {
    const wardsOf = async (client) =>
      [...new Set((await client.list(path)).map(({ ward }) => ward))]
        .filter((ward) => ward !== SYSTEM_BED.ward)
        .sort();
    expect(await wardsOf(clients.icuAdmin)).toEqual(['icu']);
    expect(await wardsOf(clients.admin)).toEqual(['hidden', 'icu']);
  });

  it('hears nothing of another on /ws, past or live', async () => {
    const { headers } = clients.icuAdmin;
    const query = 'types=alarm,bed,beat,rhythm,vitals,waveform&after=0';
    const live = await connectLive(monitor.httpUrl, query, { headers });
    live.send({ type: 'watch', beds: ['hidden/2'] });
    live.send({ type: 'subscribe', wards: ['hidden'] });
    await playEpisode('hidden', '2');
    await playEpisode('icu', '2');
    await live.waitFor({ ward: 'icu', bed: '2', kind: 'asystole' });
    expect(live.matching({ type: 'error' })).toHaveLength(2);
    expect(JSON.stringify(live.messages.filter(({ type }) => type !== 'error'))).not.toContain('hidden');
    await expect(connectLive(monitor.httpUrl, 'beds=hidden/1', { headers })).rejects.toThrow('400');
  });
});

// These come last, since they really admit, discharge and acknowledge.
describe('roles', () => {
  it.each(guarded)('$route needs a $role', async ({ route, role }) => {
    expect((await call(route, null)).status).toBe(401);
    expect((await call(route, withToken(monitor, `${role}.wrong`))).status).toBe(401);
    for (const [rank, held] of ROLES.entries()) {
      const { status } = await call(route, clients[held]);
      if (rank < ROLES.indexOf(role)) expect(status).toBe(403);
      else expect([401, 403, 500]).not.toContain(status);
    }
  });

  it.each(ROUTES.anyone)('%s needs none', async (route) => {
    expect([200, 400]).toContain((await call(route, null)).status);
  });

  it('/ws needs a viewer, which a device is not', async () => {
    await expect(connectLive(monitor.httpUrl)).rejects.toThrow('401');
    const { headers } = withToken(monitor, `gateway.${gateway.password}`);
    await expect(connectLive(monitor.httpUrl, '', { headers })).rejects.toThrow('401');
    await connectLive(monitor.httpUrl, '', { headers: clients.viewer.headers });
  });
});
