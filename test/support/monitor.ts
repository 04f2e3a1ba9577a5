import { once } from 'node:events';
import { loadSettings, startMonitor } from '@wardbeat/monitor';
import { bedTopic, encodeBinaryFrame } from '@wardbeat/protocol';
import { connectAsync } from 'mqtt';
import { afterAll, vi } from 'vitest';
import { WebSocket } from 'ws';
import { scratchFolder, startWardbeat } from './processes';

const cleanUps = [];

afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** Like `expect.poll`, which cannot be used in a hook. */
export function until(isTrue, describe = () => String(isTrue)) {
  const check = async () => {
    if (!(await isTrue())) throw new Error(`Still waiting for ${describe()}`);
  };
  return vi.waitFor(check, { timeout: 60_000, interval: 20 });
}

/** A monitor in this process, on free ports and an empty store. `settings` are those of the YAML file. */
export async function startTestMonitor(settings: any = {}, features = []) {
  const { dataDir = scratchFolder(), http, mqtt } = settings;
  const ports = { http: { port: 0, ...http }, mqtt: { port: 0, ...mqtt } };
  const flags = { workers: 0, logLevel: 'error', ...settings, dataDir, ...ports };
  const monitor = await startMonitor(loadSettings({ flags }), features);
  cleanUps.push(monitor.close);
  return { ...monitor, dataDir, ...apiClient(monitor.httpUrl) };
}

/** The built `wardbeat serve` as a process of its own. Later flags win over the free ports and empty store. */
export async function serve(args = [], env = {}) {
  const program = startWardbeat(
    ['serve', '--http-port', 0, '--mqtt-port', 0, '--data-dir', scratchFolder(), ...args],
    env,
  );
  await until(
    () => /^Store /m.test(program.output()),
    () => `the monitor: ${program.output()}`,
  );
  const [, httpUrl, mqttUrl] = /^Station +(\S+)\nDevices +(\S+)/m.exec(program.output());
  return { ...program, httpUrl, mqttUrl, ...apiClient(httpUrl) };
}

/** Paths are under /api/v1. */
export function apiClient(httpUrl, headers = {}) {
  const request = async (method, path, body = undefined) => {
    const response = await fetch(`${httpUrl}/api/v1${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(body),
    });
    return { status: response.status, body: (await response.json().catch(() => null)) as any };
  };
  const get = async (path) => (await request('GET', path)).body;
  /** The items of every page. */
  const list = async (path) => {
    let page = await get(path);
    const { items } = page;
    while (page.next) {
      page = await get(`${path}${path.includes('?') ? '&' : '?'}cursor=${page.next}`);
      items.push(...page.items);
    }
    return items;
  };
  return { request, get, list };
}

/** A /ws client that keeps what it gets. It resolves once it is `synced`. */
export async function connectLive(httpUrl, query = '', options = {}) {
  const socket = new WebSocket(`${httpUrl.replace('http', 'ws')}/ws?${query}`, options);
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  cleanUps.push(() => socket.terminate());
  await once(socket, 'open');
  socket.on('error', () => {});

  /** The messages that have these fields: `matching({ type: 'alarm', kind: 'afib' })`. */
  const matching = (fields) =>
    messages.filter((message) => Object.keys(fields).every((key) => message[key] === fields[key]));
  const waitFor = async (fields) => {
    await until(
      () => matching(fields).length > 0,
      () => `a message with ${JSON.stringify(fields)}`,
    );
    return matching(fields)[0];
  };
  await waitFor({ type: 'synced' });
  return { socket, messages, matching, waitFor, send: (message) => socket.send(JSON.stringify(message)) };
}

/** A device on `ecg/<ward>/<bed>`. `play` sends a block as fast as the broker takes it, continuing the one before. */
export async function connectDevice(mqttUrl, ward, bed, { startMs = Date.now(), ...options } = {}) {
  const client = await connectAsync(mqttUrl, { reconnectPeriod: 0, ...options });
  client.on('error', () => {});
  cleanUps.push(() => client.endAsync(true));
  const publish = (payload, channel: any = 'samples') =>
    client.publishAsync(bedTopic({ ward, bed }, channel), payload, { qos: 1 });
  let timeMs = startMs;
  let seq = 0;

  const play = async ({ rateHz, leads, samplesMv }, frameS = 1) => {
    const frameSamples = Math.round(rateHz * frameS);
    for (let start = 0; start < samplesMv[0].length; start += frameSamples) {
      const part = samplesMv.map((lead) => lead.subarray(start, start + frameSamples));
      await publish(Buffer.from(encodeBinaryFrame({ rateHz, leads, samplesMv: part, timeMs, seq: seq++ })));
      timeMs += (part[0].length * 1000) / rateHz;
    }
  };
  const stepClock = (stepMs) => void (timeMs += stepMs);
  return { client, startMs, publish, play, stepClock, end: () => publish('ended', 'status') };
}
