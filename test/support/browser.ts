import { pathToFileURL } from 'node:url';
import { source as axeSource } from 'axe-core';
import { afterAll, afterEach, expect } from 'vitest';
import { launchChromium } from '../../tools/station/chromium';

const TIMEOUT_MS = 60_000;

let launching;
const stations = [];

afterEach(async () => {
  const closed = stations.splice(0);
  for (const { page } of closed) await page.context().close();
  if (closed.length > 0) expect(closed.flatMap(({ problems }) => problems)).toEqual([]);
});

afterAll(async () => (await launching)?.close());

/**
 * A station in a browser of its own, closed when the test ends. The test fails if the page throws, breaks
 * its content security policy, or asks any other server for anything.
 */
export const openStation = (httpUrl, hash = '', prepare = undefined) =>
  openPage(httpUrl, `/#${hash}`, prepare);

export const openFile = (path) => openPage(pathToFileURL(path).href, '');

async function openPage(home, rest, prepare = async (_page) => {}) {
  const browser = await (launching ??= launchChromium());
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const problems = [];
  stations.push({ page, problems });
  page.setDefaultTimeout(TIMEOUT_MS);
  page.on('pageerror', (error) => problems.push(error.stack));
  page.on(
    'console',
    (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()),
  );
  page.on('request', (request) => request.url().includes(home) || problems.push(request.url()));
  await prepare(page);
  await page.goto(home + rest);
  return page;
}

/** An init script that counts the tones that the page starts, in `window.pulses`. */
export const COUNT_TONES = `{
  const { start } = OscillatorNode.prototype;
  window.pulses = 0;
  OscillatorNode.prototype.start = function (when) { window.pulses++; start.call(this, when); };
}`;

export const alarmBar = (page) => page.getByRole('region', { name: 'Open alarms' });
export const tile = (page, name) => page.getByRole('article', { name, exact: true });
export const button = (within, name) => within.getByRole('button', { name, exact: typeof name === 'string' });

/** Polls the visible text: `await expectText(tile(page, 'Bed 1')).toContain('Sinus')`. */
export const expectText = (locator) => expect.poll(() => locator.innerText(), { timeout: TIMEOUT_MS });

/** What axe finds serious or critical on the page as it is now. */
export async function seriousViolations(page) {
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(axeSource);
  const { violations } = await page.evaluate('axe.run({ resultTypes: ["violations"] })');
  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

export async function printedPageCount(page, format = 'A4') {
  return (await page.pdf({ format })).toString('latin1').match(/\/Type \/Page\b/g).length;
}
