import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeAnnotations, readAnnotations } from '@wardbeat/records';
import { synthesize } from '@wardbeat/simulators';
import { describe, expect, it } from 'vitest';
import { missing } from './support/availability';
import { button, expectText, openStation, printedPageCount, seriousViolations } from './support/browser';
import { apiClient, until } from './support/monitor';
import { runWardbeat, scratchFolder, startWardbeat } from './support/processes';

const RATE_HZ = 250;
const NOTE = '<img src=x onerror=alert(1)> see this';
const [own, kept] = [scratchFolder(), scratchFolder()];
const record = join(own, 'day');

/** Its reference calls every PVC a fusion beat, which the analysis will not. */
const { block, beats } = synthesize({ seed: 2, scenario: 'pvcs', durationS: 330, rateHz: RATE_HZ });
const pvcCount = beats.filter((beat) => beat.class === 'V').length;
writeFileSync(`${record}.hea`, `day 1 ${RATE_HZ} ${block.samplesMv[0].length}\nday.dat 16 1000\n`);
writeFileSync(
  `${record}.dat`,
  Int16Array.from(block.samplesMv[0], (mv) => mv * 1000),
);
writeFileSync(
  `${record}.atr`,
  encodeAnnotations(
    beats.map(({ t, class: beatClass }) => ({ t, symbol: beatClass === 'V' ? 'F' : 'N' })),
    RATE_HZ,
  ),
);

async function review(...paths) {
  const program = startWardbeat(['review', ...paths, '--http-port', 0, '--data-dir', kept]);
  await until(() => /^Kept in /m.test(program.output()), program.output);
  const [, httpUrl, hash] = /^Station +(\S+)\/#(\S+)/m.exec(program.output());
  return { ...program, httpUrl, hash, ...apiClient(httpUrl) };
}

describe('wardbeat review', () => {
  it.skipIf(missing({ programs: ['chromium'] }))(
    'goes from a disagreement to a correction, a later run and a trained model',
    async () => {
      const contents = () => readdirSync(own).map((name) => [name, readFileSync(join(own, name), 'base64')]);
      const untouched = contents();
      const first = await review(record);
      const page = await openStation(first.httpUrl, first.hash);
      const panel = page.getByRole('tabpanel');
      const show = async (name, content) => {
        await page.getByRole('tab', { name }).click();
        await expectText(panel).toMatch(content);
      };
      await expectText(panel).toMatch(new RegExp(`0:00:00 to 0:15:00[^]*${pvcCount} V`));
      const { width, height } = await panel.locator('canvas').boundingBox();
      await panel.locator('canvas').click({ position: { x: width / 2, y: (2.5 / 15) * height } });
      await expectText(page.locator('.scrubber time')).toMatch(/0:02:(2[7-9]|3[01])/);
      expect(await seriousViolations(page)).toEqual([]);
      await show('RR intervals', /SDNN\s+\d+ ms/);

      await show('Disagreements', /V where the reference has F/);
      await page
        .getByLabel('Kind of disagreement')
        .selectOption({ label: `V where the reference has F (${pvcCount})` });
      await button(panel, 'Next').click();
      await page.locator('.chosen-beat').waitFor();
      await page.getByLabel('Every beat of its shape').check();
      await page.keyboard.press('f');
      await expectText(panel).toContain('V where the reference has F (0)');
      await show('Corrections', `Fusion: ${pvcCount} beats of this shape`);

      await page.keyboard.press('c');
      await button(page, 'Save strip').click();
      await page.getByLabel('Note').fill(NOTE);
      await button(page.getByRole('dialog'), 'Save').click();
      await show('Strips', NOTE);
      await page.getByRole('link', { name: 'Open' }).click();
      await expectText(page.getByRole('article')).toMatch(/day[^]*see this\s+Calipers: \d+ ms/);
      expect([await page.locator('main img').count(), await printedPageCount(page)]).toEqual([0, 1]);
      await page.close();
      expect(await first.stop()).toBe(0);
      expect(contents()).toEqual(untouched);

      const second = await review(record);
      expect(await second.list('/alarms?state=open')).toEqual([]);
      expect(await second.list('/beds/files/day/strips?stay=0')).toMatchObject([{ note: NOTE }]);
      const file = await fetch(`${second.httpUrl}/api/v1/beds/files/day/annotations`);
      writeFileSync(`${record}.rev`, Buffer.from(await file.arrayBuffer()));
      await second.stop();
      const fusions = readAnnotations(record, 'rev').filter(({ symbol }) => symbol === 'F');
      expect(fusions.map(({ t }) => t)).toEqual(
        beats.filter((beat) => beat.class === 'V').map(({ t }) => expect.closeTo(t, 0.8)),
      );
      const out = scratchFolder();
      const trained = runWardbeat([
        'train',
        '--records',
        record,
        '--annotator',
        'rev',
        '--data',
        out,
        '--out',
        out,
      ]);
      expect(trained.stdout, trained.stderr).toContain('beats.json');
      const labels = runWardbeat(['analyze', record, '--model', join(out, 'beats.json')]).stdout;
      expect(Number(/(\d+) fusion/.exec(labels)?.[1]), labels).toBeGreaterThan(0.9 * pvcCount);
    },
  );

  it('names a file that it cannot read', () => {
    const bad = join(scratchFolder(), 'bad.edf');
    writeFileSync(bad, 'not an EDF file');
    const { status, stderr } = runWardbeat(['review', bad, '--http-port', 0, '--data-dir', kept]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/bad\.edf[^]*no recording to review/)]);
  });
});
