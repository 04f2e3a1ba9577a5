import { synthesize } from '@wardbeat/simulators';
import { beforeAll, describe, expect, it } from 'vitest';
import { connectDevice, startTestMonitor, until } from '../../../../test/support/monitor';
import { expectHistory, expectStripFrom } from '../../../../test/support/strips';

const SINUS_S = 100;
const sinus = synthesize({ seed: 1, durationS: SINUS_S }).block;
const vfib = synthesize({ seed: 2, scenario: 'vfib', onsetS: 0, durationS: 30 }).block;

const part = (block, fromS, toS = Infinity) => ({
  ...block,
  samplesMv: block.samplesMv.map((lead) => lead.subarray(fromS * block.rateHz, toS * block.rateHz)),
});

/** The longest step goes back to before the history begins, and the one before it runs into the history. */
const STEPS_BACK_S = [0.3, 1.5, 6, 60, SINUS_S + 5, 3600];

async function play(monitor, bed, block, startMs, frameS = 1) {
  const device = await connectDevice(monitor.mqttUrl, 'icu', bed, { startMs });
  await device.play(block, frameS);
  return device;
}

describe.each(['a restart', 'the end of a recording', 'standby'])('after %s', (interruption) => {
  const endMs = Date.now();
  const startMs = endMs - SINUS_S * 1000;
  let monitor;

  beforeAll(async () => {
    monitor = await startTestMonitor();
    for (const bed of [...STEPS_BACK_S, 'again', 'parting'].map((name) => `${name}`.replace('.', '_'))) {
      const device = await play(monitor, bed, sinus, startMs, 10);
      if (interruption === 'the end of a recording') await device.end();
      if (interruption !== 'standby') continue;
      await until(async () => (await monitor.get(`/beds/icu/${bed}`)).lastSampleAt === endMs);
      for (const action of ['standby', 'resume']) await monitor.request('POST', `/beds/icu/${bed}/${action}`);
    }
    if (interruption !== 'a restart') return;
    await monitor.close();
    monitor = await startTestMonitor({ dataDir: monitor.dataDir });
  });

  it.each(STEPS_BACK_S)(
    'signal from a clock that was set back by %d s follows the history',
    async (backS) => {
      const bed = `${backS}`.replace('.', '_');
      await play(monitor, bed, vfib, endMs - backS * 1000);
      await expectHistory(monitor, bed, [sinus, vfib]);
      await expectStripFrom(monitor, bed, 'vfib', vfib);
    },
  );

  it('frames that are sent again keep their times, and so do those that follow them', async () => {
    const longer = synthesize({ seed: 1, durationS: SINUS_S + 10 }).block;
    await play(monitor, 'again', part(longer, 5), startMs + 5000, 0.7);
    await expectHistory(monitor, 'again', [longer]);
    expect((await monitor.get('/beds/icu/again')).lastSampleAt).toBe(endMs + 10_000);
    expect((await monitor.list('/beds/icu/again/beats?from=0'))[0].t).toBeLessThan(startMs + 3000);
  });

  it('signal is a repeat only for as long as it is the same', async () => {
    const device = await play(monitor, 'parting', part(sinus, 0, 70), startMs);
    await device.play(vfib);
    await expectHistory(monitor, 'parting', [sinus, vfib]);
    await expectStripFrom(monitor, 'parting', 'vfib', vfib);
  });
});
