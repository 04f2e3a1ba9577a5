/* What the fixture scripts have a release go through, and what they then ask it. */
import { Buffer } from 'node:buffer';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const BED = '/beds/icu/1';
const STORY = { sinus: 12, bigeminy: 10, vtach: 8 };

export const loaderOf = (release) => createRequire(resolve(release, 'package.json'));

/** Gives the answers by path. `halfway` is called before the last rhythm. */
export async function tellStory(load, { httpUrl, mqttUrl }, halfway = async () => {}) {
  const { encodeBinaryFrame } = load('./dist/libs/protocol/src');
  const { SyntheticPatient } = load('./dist/simulators/src');
  const request = async (method, path, body) => {
    const options = { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
    return (await globalThis.fetch(`${httpUrl}/api/v1${path}`, options)).json();
  };

  await request('POST', `${BED}/admit`, { label: 'Synthetic' });
  await request('PUT', `${BED}/limits`, { afibS: 45 });
  const device = await load('mqtt').connectAsync(mqttUrl);
  const patient = new SyntheticPatient({ seed: 1, rateHz: 250 });
  const startMs = Date.now() - 60_000;
  for (const [scenario, durationS] of Object.entries(STORY)) {
    if (scenario === 'vtach') await halfway();
    patient.scenario = scenario;
    const block = patient.next(durationS);
    const frame = encodeBinaryFrame({ ...block, timeMs: startMs + 1000 * block.startS });
    await device.publishAsync('ecg/icu/1/samples', Buffer.from(frame), { qos: 1 });
  }
  await device.publishAsync('ecg/icu/1/status', 'ended', { qos: 1 });
  await device.endAsync();
  await sleep(3000);
  const [{ id }] = (await request('GET', '/alarms?kind=vtach')).items;
  await request('POST', `/alarms/${id}/acknowledge`);

  const series = ['beats', 'rhythms', 'vitals', 'waveform'].map((name) => `${BED}/${name}?from=0`);
  const others = ['/alarms?ward=icu&from=0', `/alarms/${id}/strip`, `${BED}/limits`, '/audit?from=0'];
  const answers = {};
  for (const path of [...series, ...others]) answers[path] = await request('GET', path);
  return answers;
}
