import { SyntheticPatient } from '@wardbeat/simulators';
import { describe, expect, it } from 'vitest';
import { missing } from '../support/availability';
import {
  alarmBar,
  button,
  COUNT_TONES,
  expectText,
  openStation,
  seriousViolations,
  tile,
} from '../support/browser';
import { connectDevice, startTestMonitor } from '../support/monitor';

describe.skipIf(missing({ programs: ['chromium'] }))('a repeat at the station', () => {
  it('is shown without a sound, joins the earlier alarm in lists, and is counted in the report', async () => {
    const monitor = await startTestMonitor({ limits: { noSignalS: 60 } });
    const device = await connectDevice(monitor.mqttUrl, 'icu', '1', { startMs: Date.now() - 200_000 });
    const patient = new SyntheticPatient({ seed: 1 });
    const live = (scenario, durationS) => {
      patient.scenario = scenario;
      return device.play(patient.next(durationS));
    };
    const page = await openStation(monitor.httpUrl, '', (page) => page.addInitScript(COUNT_TONES));
    await live('sinus', 20);
    await live('tachycardia', 45);
    await button(alarmBar(page), 'Acknowledge Tachycardia, Bed 1').click();
    await expectText(alarmBar(page)).toContain('acknowledged');
    await page.evaluate('pulses = 0');
    await live('sinus', 70);
    await live('tachycardia', 45);

    await expectText(alarmBar(page)).toMatch(/Tachycardia\s+Bed 1.*repeat/);
    await expectText(tile(page, 'Bed 1')).toMatch(/Tachycardia\s+repeat/);
    expect([await page.evaluate('pulses'), await page.title()]).toEqual([0, 'Wardbeat']);

    await page.getByRole('link', { name: 'Alarm review' }).click();
    await expectText(page.getByRole('region', { name: 'Selected alarm' })).toContain(
      'A repeat of an earlier alarm',
    );
    expect(await page.getByRole('row').count()).toBe(2);
    await button(page, '1 repeat').click();
    await expectText(page.getByRole('row').last()).toContain('First alarm');
    expect(await seriousViolations(page)).toEqual([]);

    await page.goto(`${monitor.httpUrl}/#/bed/icu/1`);
    await page.getByRole('tab', { name: 'Alarms' }).click();
    await expectText(page.getByRole('tabpanel')).toMatch(/Tachycardia\s+1 repeat/);
    await page.getByRole('link', { name: 'Shift report' }).click();
    await expectText(page.getByRole('article')).toMatch(/Tachycardia\s+2\s+1/);
  });
});
