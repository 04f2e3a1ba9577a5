import { readFileSync } from 'node:fs';
import { synthesize } from '@wardbeat/simulators';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { missing } from '../support/availability';
import {
  button,
  expectText,
  openStation,
  printedPageCount,
  seriousViolations,
  tile,
} from '../support/browser';
import { connectDevice, startTestMonitor } from '../support/monitor';

const MARKUP = '<img src=x onerror=alert(1)> & <b>"bold"</b>';

describe.skipIf(missing({ programs: ['chromium'] }))('a patient’s history at the station', () => {
  let monitor;
  let device;
  const patient = synthesize({ seed: 2, scenario: 'pvcs', durationS: 120, leads: ['II', 'V1'] });
  const pvcAlarm = async () => (await monitor.list('/alarms?kind=pvc-rate&ward=icu&bed=1'))[0];

  beforeAll(async () => {
    monitor = await startTestMonitor();
    // Its first seconds are from before the bed's first connection, and belong in the export and the report too.
    device = await connectDevice(monitor.mqttUrl, 'icu', '1', { startMs: Date.now() - 20_000 });
    await device.play(patient.block);
    await vi.waitUntil(pvcAlarm, { timeout: 60_000 });
  });

  it('finds an alarm, shows its strip and reason, and keeps the verdict', async () => {
    const page = await openStation(monitor.httpUrl, '/alarms');
    await page.getByLabel('Filter by kind').selectOption({ label: 'Frequent PVCs' });
    const detail = page.getByRole('region', { name: 'Selected alarm' });
    await expectText(detail).toContain((await pvcAlarm()).reason);
    await expect.poll(() => detail.locator('.beat-letter[data-class=V]').count()).toBeGreaterThan(10);
    expect(await page.getByRole('row').count()).toBe(2);

    await button(detail, 'False alarm').click();
    await expectText(page.getByRole('row').last()).toContain('False');
    expect((await pvcAlarm()).verdict).toBe(false);
    expect(await seriousViolations(page)).toEqual([]);
  });

  it('scrolls back through the stored waveform, and measures it', async () => {
    const beats = await monitor.list('/beds/icu/1/beats');
    const page = await openStation(monitor.httpUrl, `/bed/icu/1?at=${beats[60].t + 100}`);
    const paper = page.getByRole('region', { name: 'ECG', exact: true });
    await expectText(paper).toContain('FROZEN, NOT LIVE');
    await expect.poll(() => paper.locator('.ink[d^=M]').count()).toBe(2);

    await page.keyboard.press('c');
    const leg = page.getByRole('slider', { name: 'Caliper leg 2' });
    const measuredMs = async () => parseInt(await leg.getAttribute('aria-valuetext'));
    const intervalMs = beats[61].t - beats[60].t;
    expect(await measuredMs()).toBe(intervalMs);
    // Shift moves a leg by one small box.
    await leg.press('Shift+ArrowRight');
    await expect.poll(measuredMs).toBe(intervalMs + 40);
    expect(await seriousViolations(page)).toEqual([]);

    await page.evaluate('dispatchEvent(new Event("beforeprint"))');
    await page.emulateMedia({ media: 'print' });
    const printed = await page.locator('body').innerText();
    expect(printed).toMatch(new RegExp(`icu 1[^]*25 mm/s[^]*${intervalMs + 40} ms[^]*Page 1 of 1`));
    expect(printed).not.toContain('Heart rate');
    expect(await printedPageCount(page)).toBe(1);
    await page.emulateMedia({ media: 'screen' });

    const shownTime = async () => Date.parse(await page.getByLabel('Go to a time').inputValue());
    const before = await shownTime();
    await button(paper, 'Earlier').click();
    await expect.poll(shownTime).toBeLessThan(before);
    await button(paper, 'Back to live').click();
    await expectText(paper).toContain('No data');
  });

  it('has trends, beat shapes, wavelet bands, opinions, an export and a report', async () => {
    const page = await openStation(monitor.httpUrl, '/bed/icu/1');
    const panels = {
      Trends: /Heart rate\s+\d+/,
      Alarms: /Frequent PVCs/,
      'Beat shapes': /Normal[^]*dominant[^]*Ventricular/,
      'Wavelet bands': /d1\s+90–180 Hz/,
      'Second opinions': /Default analysis[^]*V[^]*Zhao 2005/,
      Limits: /Asystole\s+no beat for/,
    };
    for (const [name, content] of Object.entries(panels)) {
      await page.getByRole('tab', { name }).click();
      await expectText(page.getByRole('tabpanel')).toMatch(content);
      expect(await seriousViolations(page)).toEqual([]);
    }

    await button(page, 'Export').click();
    await page.getByLabel('From', { exact: true }).waitFor();
    await page.getByLabel('Format').selectOption('csv');
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
    expect(download.suggestedFilename()).toMatch(/\.csv$/);
    expect(readFileSync(await download.path(), 'utf8').split('\n').length).toBeGreaterThan(115 * 360);

    await page.getByRole('link', { name: 'Shift report' }).click();
    await expectText(page.getByRole('article')).toMatch(/Mean rate\s+\d+[^]*Frequent PVCs\s+1/);
    const beats = await monitor.list('/beds/icu/1/beats');
    await expectText(page.getByRole('article')).toMatch(new RegExp(`Beats\\s+${beats.length}\\s`));
    expect(await printedPageCount(page)).toBe(await page.locator('main .sheet').count());
    expect(await seriousViolations(page)).toEqual([]);
  });

  it('shows a name, note and label with markup as text, everywhere', async () => {
    const page = await openStation(monitor.httpUrl, '/bed/icu/1');
    await button(page, 'Change the name or label').click();
    for (const name of ['Note', 'Name', 'Record number', 'Label'])
      await page.getByRole('textbox', { name }).fill(MARKUP);
    expect(await seriousViolations(page)).toEqual([]);
    await page.keyboard.press('Enter');

    for (const hash of ['/bed/icu/1', '/ward', '/alarms', '/report/icu/1', '/stay/icu/1/0']) {
      await page.goto(`${monitor.httpUrl}/#${hash}`);
      await expectText(page.getByRole('main')).toContain(MARKUP);
      expect(await page.locator('main img, main b:text-is(\'"bold"\')').count()).toBe(0);
    }
  });

  it.each([
    [360, 740],
    [768, 1024],
    [1024, 768],
  ])('keeps the name, the top alarm and every control in view at %i by %i', async (width, height) => {
    await monitor.request('PUT', '/beds/icu/1/label', { label: '' });
    await monitor.request('PUT', '/beds/icu/1/patient', { name: 'Margarethe Oyelaran-Whitfield' });
    const page = await openStation(monitor.httpUrl, '/ward', (fresh) =>
      fresh.setViewportSize({ width, height }),
    );
    const cutOff = (selector) =>
      page.locator(selector).evaluateAll((elements) =>
        elements
          .filter((element) => element.checkVisibility() && !element.closest('.scrolls, [role=tablist]'))
          .filter(
            (element) =>
              element.getBoundingClientRect().right > innerWidth ||
              element.scrollWidth > element.clientWidth + 1,
          )
          .map((element) => element.outerHTML),
      );
    await page.getByText('Alarm sound is off').waitFor();
    for (const [hash, shown] of [
      ['/ward', '.tile-alarm'],
      ['/bed/icu/1', '.bed-vitals'],
      ['/alarms', '.alarm-detail h2'],
      ['/stay/icu/1/0', '.plot'],
    ]) {
      await page.goto(`${monitor.httpUrl}/#${hash}`);
      await page.locator(shown).waitFor();
      await expect
        .poll(() => cutOff('.button, .input, .tab, .alarm-card, .tile-label, .bed-title h1'))
        .toEqual([]);
    }
  });

  it('lists rejected frames with their causes, and who did what', async () => {
    await device.publish('{"fs": 5, "unit": "mV", "samples": [1]}');
    await monitor.request('POST', '/beds/icu/1/relearn', {});
    const page = await openStation(monitor.httpUrl, '/log');
    await expectText(page.getByRole('region', { name: 'Rejected frames' })).toMatch(
      /ecg\/icu\/1\/samples[^]*fs/,
    );
    await expectText(page.getByRole('region', { name: 'Actions' })).toContain('Relearned the beat shapes');
    expect(await seriousViolations(page)).toEqual([]);
  });

  it('gives a new patient none of the last one’s limits, shapes or history', async () => {
    const page = await openStation(monitor.httpUrl, '/bed/icu/1');
    const open = (name) => page.getByRole('tab', { name }).click();
    const limit = page.getByRole('group', { name: 'Frequent PVCs' }).getByRole('spinbutton');
    await open('Limits');
    await limit.fill('25');
    await button(page, 'Save limits').click();
    await expect
      .poll(async () => (await monitor.get('/beds/icu/1/limits')).own)
      .toEqual({ pvcPerMinute: 25 });

    await button(page, 'Admit').click();
    await page.getByRole('textbox', { name: 'Label' }).fill('Next patient');
    await page.keyboard.press('Enter');
    await expectText(page.getByRole('heading', { level: 1 })).toContain('Next patient');
    await expectText(page.getByRole('tabpanel')).toMatch(/Heart rate\s+– –/);
    await open('Limits');
    expect(await limit.inputValue()).toBe('10');
    await open('Beat shapes');
    await expectText(page.getByRole('tabpanel')).toContain('No beat shapes');

    for (const [action, confirmation, cover] of [
      ['Standby', 'Stop monitoring', 'Standby'],
      ['Discharge', 'Discharge', 'Empty bed'],
    ]) {
      await button(page, action).click();
      await button(page.getByRole('dialog'), confirmation).click();
      await page.getByRole('link', { name: 'Back to all beds' }).click();
      await expectText(tile(page, 'Bed 1')).toContain(cover);
      await tile(page, 'Bed 1').getByRole('link').click();
    }
  });

  it('opens a past stay, undoes its discharge and moves the patient', async () => {
    const page = await openStation(monitor.httpUrl, '/stays');
    const row = page.getByRole('row', { name: /Margarethe/ });
    await row.getByRole('link', { name: 'Report' }).click();
    await expectText(page.getByRole('article')).toMatch(/Margarethe[^]*Frequent PVCs\s+1/);
    await page.goBack();
    await button(row, 'Undo discharge').click();
    expect(await seriousViolations(page)).toEqual([]);
    await button(page.getByRole('dialog'), 'Undo discharge').click();
    await button(page, 'Move').click();
    await page.getByLabel('To bed').fill('9');
    await page.keyboard.press('Enter');
    await expectText(page.getByRole('heading', { level: 1 })).toMatch(/Bed 9\s+Margarethe/);
    await page.getByRole('tab', { name: 'Alarms' }).click();
    await expectText(page.getByRole('tabpanel')).toContain('Frequent PVCs');
  });
});
