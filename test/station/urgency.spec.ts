import { openRecording, readSignals } from '@wardbeat/records';
import { synthesize } from '@wardbeat/simulators';
import { describe, expect, it } from 'vitest';
import { dataPath, missing } from '../support/availability';
import {
  alarmBar,
  button,
  COUNT_TONES,
  expectText,
  openStation,
  seriousViolations,
  tile,
} from '../support/browser';
import { conditionsOf } from '../support/conditions';
import { connectDevice, startTestMonitor } from '../support/monitor';

const limits = { noSignalS: 60 };
const cards = (page) => alarmBar(page).getByRole('listitem');

/** The strongest channel of a colour of the element, from 0 to 255. */
const brightness = (locator, property) =>
  locator.evaluate(
    (element, name) => Math.max(...getComputedStyle(element)[name].match(/\d+/g).slice(0, 3).map(Number)),
    property,
  );

/** The texts in the bar's cards that do not show in full. Only a long bed name may be shortened. */
const cutOffTexts = (page) =>
  cards(page).evaluateAll((shown) =>
    shown.flatMap((card) => {
      const walker = document.createTreeWalker(card, NodeFilter.SHOW_TEXT);
      const cutOff = [];
      while (walker.nextNode()) {
        const text = walker.currentNode;
        const range = document.createRange();
        range.selectNode(text);
        const { left, right, top, bottom } = range.getBoundingClientRect();
        const corners = [
          [left + 2, top + 4],
          [right - 2, bottom - 4],
        ];
        const shows = corners.every(([x, y]) => text.parentElement.contains(document.elementFromPoint(x, y)));
        if (!shows && text.textContent.trim().length > 1 && !text.textContent.includes('long-name'))
          cutOff.push(text.textContent);
      }
      return cutOff;
    }),
  );

describe.skipIf(missing({ programs: ['chromium'] }))('what the station puts first', () => {
  it.skipIf(missing({ data: ['vfdb'] }))(
    'is the fibrillation of vfdb 422, also once acknowledged',
    async () => {
      const monitor = await startTestMonitor({ limits });
      const recording = openRecording(dataPath('vfdb', '422'));
      const { rateHz, leads } = recording;
      const samplesMv = readSignals(recording).map((lead) => lead.subarray(1200 * rateHz, 1400 * rateHz));
      await (await connectDevice(monitor.mqttUrl, 'icu', '1')).play({ rateHz, leads, samplesMv });
      const page = await openStation(monitor.httpUrl);

      await button(alarmBar(page), 'Acknowledge Ventricular fibrillation, Bed 1').click();
      await expectText(alarmBar(page)).toContain('acknowledged');
      expect(await cards(page).first().innerText()).toMatch(/^Ventricular fibrillation[^]*acknowledged/);
      expect(await tile(page, 'Bed 1').innerText()).toMatch(/^Bed 1\s+Ventricular fibrillation/);
    },
  );

  it('is a lethal rhythm that goes on, which outshines ended alarms and sounds again', async () => {
    const monitor = await startTestMonitor({ limits });
    const [other, patient] = [conditionsOf(monitor, '1'), conditionsOf(monitor, '2')];
    await patient.begin('vfib');
    await monitor.request('POST', `/alarms/${(await patient.latest('vfib')).id}/acknowledge`);
    for (const [bed, kind] of [
      [other, 'asystole'],
      [patient, 'extreme-tachycardia'],
    ] as const) {
      await bed.begin(kind);
      await bed.end(kind);
    }
    const page = await openStation(monitor.httpUrl, '', (page) => page.addInitScript(COUNT_TONES));
    await page.getByText('By urgency').click();

    const [live, ended] = [cards(page).nth(0), cards(page).nth(1)];
    expect(await live.innerText()).toMatch(/^Ventricular fibrillation[^]*acknowledged/);
    expect(await ended.innerText()).toMatch(/^Asystole[^]*ended/);
    await expectText(page.getByRole('article').first()).toMatch(/^Bed 2\s+Ventricular fibrillation\s+\+1/);
    for (const property of ['backgroundColor', 'color'])
      expect(await brightness(ended, property)).toBeLessThan(0.8 * (await brightness(live, property)));
    expect(await page.evaluate(() => document.getAnimations().length)).toBe(0);
    expect(await seriousViolations(page)).toEqual([]);

    for (const title of ['(2) Wardbeat', '(1) Wardbeat']) {
      await expect.poll(() => page.title()).toBe(title);
      await page.keyboard.press('a');
    }
    await expect.poll(() => page.title()).toBe('Wardbeat');
    await page.evaluate('pulses = 0');
    await monitor.request('PUT', '/beds/icu/2/limits', { remindS: 1 });
    await expectText(live).toMatch(/^Ventricular fibrillation[^]*still going on/);
    await expect.poll(() => page.evaluate('pulses')).toBeGreaterThanOrEqual(10);
    await monitor.request('PUT', '/beds/icu/2/limits', {});
    await button(live, /^Acknowledge/).click();
    await expectText(live).toContain('acknowledged');
  });

  it('is never cut off in the bar, at any width', async () => {
    const monitor = await startTestMonitor({ limits });
    const beds = ['1', 'a-bed-with-a-very-long-name-indeed', '3', '4'].map((bed) =>
      conditionsOf(monitor, bed),
    );
    for (const bed of beds) for (const kind of ['svt', 'lead-off', 'bigeminy']) await bed.begin(kind);
    await beds[1].begin('vtach');
    await monitor.request('POST', `/alarms/${(await beds[1].latest('vtach')).id}/acknowledge`);
    await beds[2].begin('vtach');
    await beds[2].end('vtach', { switchedOff: true });
    await beds[3].begin('extreme-bradycardia');
    await beds[3].end('extreme-bradycardia');
    await monitor.request('POST', '/beds/icu/3/audio-pause', {});
    const page = await openStation(monitor.httpUrl);
    // Its ended alarm comes first in the bar, but does not hide this one.
    await expectText(tile(page, 'Bed 4')).toContain('Supraventricular tachycardia');

    for (const width of [1920, 1366, 1024, 860, 768, 600, 320]) {
      await page.setViewportSize({ width, height: 800 });
      await expect.poll(() => cutOffTexts(page), { message: `at ${width} px` }).toEqual([]);
      expect(await cards(page).first().innerText()).toMatch(/^Ventricular tachycardia[^]*acknowledged/);
    }
    await page.setViewportSize({ width: 1920, height: 1080 });
    await expect.poll(() => cards(page).count()).toBeGreaterThan(3);
    await button(page, /more alarms: list all/).click();
    await expect.poll(() => cards(page).count()).toBeGreaterThan(13);
    expect(await cutOffTexts(page)).toEqual([]);
  });
});

describe.skipIf(missing({ programs: ['chromium'] }))('switching an alarm off', () => {
  it('takes a confirmation, marks the bed at every station, and is not called an end', async () => {
    const monitor = await startTestMonitor({ limits });
    const device = await connectDevice(monitor.mqttUrl, 'icu', '1');
    const { block } = synthesize({ seed: 1, scenario: 'vtach', durationS: 24 });
    const part = (fromS, toS) => ({
      ...block,
      samplesMv: block.samplesMv.map((lead) => lead.subarray(fromS * block.rateHz, toS * block.rateHz)),
    });
    await device.play(part(0, 16));
    const [page, ward] = [
      await openStation(monitor.httpUrl, '/bed/icu/1'),
      await openStation(monitor.httpUrl),
    ];
    await expectText(tile(ward, 'Bed 1')).toContain('Ventricular tachycardia');

    await page.getByRole('tab', { name: 'Limits' }).click();
    await page.getByRole('checkbox', { name: 'Ventricular tachycardia', exact: true }).uncheck();
    await button(page, 'Save limits').click();
    const dialog = page.getByRole('dialog');
    await expectText(dialog).toMatch(/Bed 1[^]*Ventricular tachycardia/);
    await button(dialog, 'Cancel').click();
    expect((await monitor.get('/beds/icu/1')).alarmsOff).toEqual([]);
    await button(page, 'Save limits').click();
    await button(dialog, 'Switch off').click();

    const mark = /Alarm off: Ventricular tachycardia/;
    await expectText(tile(ward, 'Bed 1')).toMatch(mark);
    await device.play(part(16, 18));
    const numbers = page.getByRole('region', { name: 'Live numbers' });
    await expectText(numbers).toMatch(mark);
    await expectText(numbers).toContain('Switched off');
    await ward.setViewportSize({ width: 1920, height: 1080 });
    await expectText(alarmBar(ward)).toMatch(/Ventricular tachycardia\s+Bed 1[^A-Z]*switched off/);
    expect(await seriousViolations(ward)).toEqual([]);

    await button(alarmBar(ward), 'Acknowledge Ventricular tachycardia, Bed 1').click();
    await page.goto(`${monitor.httpUrl}/#/alarms?kind=vtach`);
    await expectText(page.getByRole('region', { name: 'Selected alarm' })).toMatch(/Status\s+Switched off$/m);
    await ward.reload();
    await expectText(tile(ward, 'Bed 1')).toMatch(mark);
    await monitor.request('PUT', '/beds/icu/1/limits', {});
    await expectText(tile(ward, 'Bed 1')).not.toContain('Alarm off');
  });
});
