import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import { aamiClass, readAnnotations } from '@wardbeat/records';
import { synthesize } from '@wardbeat/simulators';
import { describe, expect, it } from 'vitest';
import { dataPath, missing } from './support/availability';
import { openFile, printedPageCount, seriousViolations } from './support/browser';
import { runWardbeat, scratchFolder } from './support/processes';

const MARKUP = '</title></style><img src=x onerror=alert(1)> & "quoted"';

function report(record, ...flags) {
  const out = join(scratchFolder(), 'new/report.html');
  const { status, stderr } = runWardbeat(['report', record, '--out', out, ...flags]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const text = readFileSync(out, 'utf8')
    .replace(/<[^>]*>/g, '|')
    .replace(/\s*\|[\s|]*/g, '|');
  /** The cells that follow a fact's or a row's name. */
  const after = (name) =>
    text
      .slice(text.indexOf(`|${name}|`))
      .split('|')
      .slice(2);
  return { out, after, number: (name) => parseFloat(after(name)[0].replace(',', '')) };
}

describe.skipIf(missing({ data: ['mitdb'] }))('the report of a real recording', () => {
  it.each(['119', '201', '232'])('of %s counts as analyze does, and close to the reference', (name) => {
    const record = dataPath('mitdb', name);
    const { number, after } = report(record);
    const events = runWardbeat(['analyze', '--json', record])
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const counts = (beats) => [
      beats.length,
      ...['V', 'S'].map((each) => beats.filter((beat) => beat.class === each).length),
    ];
    const reported = ['Beats', 'PVCs', 'S beats'].map(number);
    expect(reported).toEqual(counts(events.filter(({ type }) => type === 'beat')));
    const raised = events.filter(({ state }) => state === 'raised');
    for (const { kind } of raised) {
      expect(number(ALARM_CATALOGUE[kind].title), kind).toBe(
        raised.filter((alarm) => alarm.kind === kind).length,
      );
    }

    const reference = readAnnotations(record, 'atr').flatMap(({ t, symbol }) =>
      aamiClass(symbol) ? { t, class: aamiClass(symbol) } : [],
    );
    counts(reference).forEach((count, index) =>
      expect(Math.abs(reported[index] - count)).toBeLessThanOrEqual([0.002, 0.2, 0.2][index] * count + 2),
    );
    const pausesS = reference
      .slice(1)
      .map(({ t }, index) => t - reference[index].t)
      .filter((s) => s >= 2);
    expect(Math.abs(number('Pauses') - pausesS.length)).toBeLessThanOrEqual(3);
    if (name !== '232') return;
    const secondsFrom = (limitS) => pausesS.filter((s) => s >= limitS).reduce((sum, s) => sum + s);
    expect(number('Longest pause')).toBeCloseTo(Math.max(...pausesS), 0);
    expect(Math.abs(parseFloat(after('Asystole')[3]) - secondsFrom(4))).toBeLessThan(6);
    expect(after('Pause')[3]).toBe(`${Math.floor(secondsFrom(2.5) / 60)} min`);
  });
});

describe('wardbeat report', () => {
  const record = join(scratchFolder(), 'patient.csv');
  const { samplesMv } = synthesize({ seed: 2, scenario: 'pvcs', durationS: 120, leads: ['II'] }).block;
  writeFileSync(record, `II\n${samplesMv[0].join('\n')}\n`);
  const flags = ['--fs', 360, '--unit', 'mV'];

  it.skipIf(missing({ programs: ['chromium'] }))(
    'prints whole pages to scale, each with name, date and number',
    async () => {
      const page = await openFile(report(record, ...flags, '--name', MARKUP).out);
      const sheets = await page.locator('.sheet').allInnerTexts();
      expect(sheets.length).toBeGreaterThan(1);
      sheets.forEach((text, index) => {
        expect(text).toContain(MARKUP);
        expect(text).toMatch(
          new RegExp(`Analysed on \\d+ \\w+ \\d{4}[^]*Page ${index + 1} of ${sheets.length}`),
        );
      });
      expect(await page.locator('img').count()).toBe(0);
      expect(await seriousViolations(page)).toEqual([]);
      for (const format of ['A4', 'Letter']) expect(await printedPageCount(page, format)).toBe(sheets.length);
      // Labels are 2 s apart, which is 50 mm.
      const [first, second] = await page
        .locator('.strip')
        .first()
        .getByText(/^0:\d\d:\d\d$/)
        .and(page.locator('text'))
        .all();
      expect((((await second.boundingBox()).x - (await first.boundingBox()).x) * 25.4) / 96).toBeCloseTo(
        50,
        0,
      );
    },
  );

  it('overwrites no recording, and writes nothing for a file that it cannot read', () => {
    expect(runWardbeat(['report', record, ...flags, '--out', record])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not an HTML file'),
    });
    const out = join(scratchFolder(), 'report.html');
    expect(runWardbeat(['report', 'absent.edf', '--out', out])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('absent.edf'),
    });
    expect(existsSync(out)).toBe(false);
  });
});
