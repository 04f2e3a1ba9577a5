/* Remakes the pictures in docs/images from synthetic patients: npm run screenshots. It takes five minutes. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Alarm, Page as ListPage } from '@wardbeat/protocol';
import type { ScenarioId } from '@wardbeat/simulators';
import type { Page } from 'playwright-core';
import { launchChromium } from './chromium';
import { syntheticBeds, withMonitor } from './synthetic-ward';

const FOLDER = process.argv[2] ?? 'docs/images';
const SCREEN = { width: 1920, height: 1080 };
/** Enough for the trend charts to fill. */
const HISTORY_MS = 190_000;
/** Enough for traces and numbers to arrive after a view opens. */
const SETTLE_MS = 6000;

const PATIENTS: [ScenarioId, string][] = [
  ['sinus', 'Chest pain, observation'],
  ['pvcs', 'Day 1 after PCI'],
  ['sinus', 'Heart failure'],
  ['paced', 'Pacemaker check'],
  ['sinus', 'Day 2 after MI'],
  ['apbs', 'Palpitations'],
  ['sinus', 'Syncope work-up'],
  ['afib', 'Rate control'],
  ['sinus', 'Day 3 after bypass'],
  ['sinus', 'Myocarditis'],
  ['bigeminy', 'Low potassium'],
  ['sinus', 'Before ablation'],
];

const beds = syntheticBeds(
  'Cardiology',
  PATIENTS.map(([scenario]) => scenario),
);
const [pvcBed, vtachBed] = [beds[1], beds[4]];

async function shoot(page: Page, name: string): Promise<void> {
  await sleep(SETTLE_MS);
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(FOLDER, `${name}.png`), animations: 'disabled' });
  console.error(`Wrote ${join(FOLDER, name)}.png`);
}

/** Labels the beds, and leaves the ward as a nurse would have it: the lasting alarms are known. */
async function prepareWard({ request }: Page): Promise<void> {
  await sleep(HISTORY_MS);
  for (const [index, { ward, bed }] of beds.entries()) {
    await request.put(`/api/v1/beds/${ward}/${bed}/label`, { data: { label: PATIENTS[index][1] } });
  }
  const open: ListPage<Alarm> = await (await request.get('/api/v1/alarms?state=open')).json();
  for (const { id } of open.items.filter(({ kind }) => kind !== 'afib')) {
    await request.post(`/api/v1/alarms/${id}/acknowledge`, { data: {} });
  }
}

async function shootViews(page: Page): Promise<void> {
  await page.goto(`/#/bed/${pvcBed.ward}/${pvcBed.bed}`);
  await page.getByRole('button', { name: 'Calipers' }).click();
  await shoot(page, 'bed');

  await page.getByRole('link', { name: 'Review', exact: true }).click();
  await page.getByLabel('Minutes on a page').selectOption({ label: '5 min' });
  await shoot(page, 'stay');

  await page.goto('/#/ward');
  vtachBed.patient.scenario = 'vtach';
  await page.getByRole('article').getByText('Ventricular tachycardia').waitFor();
  await shoot(page, 'ward');

  vtachBed.patient.scenario = 'sinus';
  await page.goto('/#/alarms');
  await page.getByRole('row', { name: 'Ventricular tachycardia' }).getByRole('link').click();
  await shoot(page, 'review');
}

void withMonitor(beds, async (baseURL) => {
  mkdirSync(FOLDER, { recursive: true });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ baseURL, viewport: SCREEN });
    await prepareWard(page);
    await shootViews(page);
  } finally {
    await browser.close();
  }
});
