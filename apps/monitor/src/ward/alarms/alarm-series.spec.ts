import { describe, expect, it } from 'vitest';
import { conditionsOf } from '../../../../../test/support/conditions';
import { startTestMonitor } from '../../../../../test/support/monitor';
import { startReceiver } from '../../../../../test/support/receiver';

const limits = { noSignalS: 60 };
const kind = 'extreme-tachycardia';
const START_MS = Date.now();

/** An episode that ends 10 s after it is raised, which is decided 15 s later. */
async function episode(monitor, atS, rateBpm = 145, ending = {}) {
  const bed = conditionsOf(monitor, '1');
  const t = START_MS + atS * 1000;
  await bed.begin(kind, { t, evidence: { rateBpm } });
  await bed.end(kind, { t: t + 25_000, endedAt: t + 10_000, ...ending });
  return monitor.get(`/alarms/icu.1.${kind}.${t}`);
}

const acknowledge = (monitor, { id }) => monitor.request('POST', `/alarms/${id}/acknowledge`);

describe('repeats in the service', () => {
  it('sound until one is acknowledged, and are quiet from then on, also after a restart', async () => {
    const before = await startTestMonitor({ limits });
    const first = await episode(before, 0);
    const second = await episode(before, 100, 160);
    expect(first).not.toHaveProperty('repeat');
    expect(second).toMatchObject({ repeat: true, repeatOf: first.id, quiet: false, latched: true });
    await acknowledge(before, second);
    await before.close();

    const after = await startTestMonitor({ limits, dataDir: before.dataDir });
    const quiet = { repeat: true, repeatOf: first.id, quiet: true, state: 'cleared', acknowledgedAt: null };
    expect(await episode(after, 700, 165)).toMatchObject(quiet);
    expect(await episode(after, 800)).toMatchObject(quiet);
    expect(await episode(after, 900, 175)).not.toHaveProperty('repeat');
    expect(await episode(after, 1510)).not.toHaveProperty('repeat');
  });

  it('do not follow a switching off, a standby, a clock that was set back or another patient', async () => {
    const monitor = await startTestMonitor({ limits });
    const bed = conditionsOf(monitor, '1');
    await episode(monitor, 0, 145, { switchedOff: true });
    await bed.begin(kind, { t: START_MS + 100_000, repeat: true });
    for (const action of ['standby', 'resume']) await monitor.request('POST', `/beds/icu/1/${action}`);
    await episode(monitor, 200);
    await episode(monitor, 50);
    await monitor.request('POST', '/beds/icu/1/admit');
    await conditionsOf(monitor, '1', 1).begin(kind, { t: START_MS + 300_000 });
    expect((await monitor.list('/alarms')).map(({ repeat }) => repeat)).toEqual(Array(5).fill(undefined));
  });

  it.each([
    [undefined, ['raised', 'cleared', 'raised repeat', 'escalated repeat']],
    [false, ['raised', 'cleared', 'escalated repeat']],
  ])('reach the webhook with webhook.repeats: %s', async (repeats, expected) => {
    const receiver = await startReceiver();
    const webhook = { url: receiver.url, secret: 'a secret that is long enough', repeats };
    const monitor = await startTestMonitor({ limits, webhook, escalateAfterS: { medium: 1 } });
    const bed = conditionsOf(monitor, '1');
    await bed.begin('pause', { t: START_MS });
    await bed.end('pause', { t: START_MS + 1000 });
    await bed.begin('pause', { t: START_MS + 2000 });
    const outline = ({ body }) => {
      const { type, data } = JSON.parse(body);
      return `${type.replace('alarm.', '')}${data.repeat ? ' repeat' : ''}`;
    };
    await expect.poll(() => receiver.requests.map(outline)).toEqual(expected);
  });
});
