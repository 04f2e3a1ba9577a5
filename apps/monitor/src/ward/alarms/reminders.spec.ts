import { describe, expect, it } from 'vitest';
import { conditionsOf } from '../../../../../test/support/conditions';
import { connectLive, startTestMonitor } from '../../../../../test/support/monitor';
import { startReceiver } from '../../../../../test/support/receiver';

const limits = { noSignalS: 60 };

describe('an acknowledged high alarm that goes on', () => {
  it('sounds again after a restart, at stations and the webhook, and can be acknowledged again', async () => {
    const receiver = await startReceiver();
    const webhook = { url: receiver.url, secret: 'a secret that is long enough' };
    const first = await startTestMonitor({ limits, webhook });
    await conditionsOf(first, '1').begin('vfib');
    const { id } = await conditionsOf(first, '1').latest('vfib');
    const { acknowledgedAt } = (await first.request('POST', `/alarms/${id}/acknowledge`)).body;
    await first.close();

    const second = await startTestMonitor({
      limits: { ...limits, remindS: 1 },
      webhook,
      dataDir: first.dataDir,
    });
    const client = await connectLive(second.httpUrl, 'after=0');
    await client.waitFor({ type: 'alarm-update', id, reminding: true, reminders: 1 });
    const { body } = await second.request('POST', `/alarms/${id}/acknowledge`);
    expect(body).toMatchObject({ state: 'acknowledged', reminding: false, acknowledgedAt });
    await client.waitFor({ id, reminding: true, reminders: 2 });
    await conditionsOf(second, '1').end('vfib', { switchedOff: true });

    const messages = () => receiver.requests.map((request) => JSON.parse(request.body));
    await expect
      .poll(() => messages().map(({ type }) => type.replace('alarm.', '')))
      .toEqual(['raised', 'acknowledged', 'reminder', 'acknowledged', 'reminder', 'cleared']);
    expect(messages().at(-1).text).toContain('switched off');
    expect(client.matching({ type: 'alarm' }).map(({ state }) => state)).toEqual([
      'raised',
      'acknowledged',
      'cleared',
    ]);
    expect(await second.list('/audit')).toMatchObject([{ action: 'acknowledge' }, { action: 'acknowledge' }]);
  });
});

describe('alarms that are switched off for a ward', () => {
  it('show at its beds, except one with a list of its own', async () => {
    const monitor = await startTestMonitor({ limits });
    for (const bed of ['icu/1', 'icu/2', 'west/1']) await monitor.request('POST', `/beds/${bed}/admit`);
    await monitor.request('PUT', '/beds/icu/2/limits', { disabled: [] });
    const client = await connectLive(monitor.httpUrl, 'types=bed');
    await monitor.request('PUT', '/wards/icu/limits', { disabled: ['vtach'] });
    await client.waitFor({ type: 'bed' });
    expect((await monitor.list('/beds')).map(({ alarmsOff }) => alarmsOff)).toEqual([['vtach'], [], []]);
    expect(client.matching({ type: 'bed' })).toMatchObject([{ ward: 'icu', bed: '1', alarmsOff: ['vtach'] }]);
  });
});
