import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DeviceStream } from '@wardbeat/devices';
import { blockEndS, decodeFrame, parseBedTopic } from '@wardbeat/protocol';
import { openRecording, readSignals } from '@wardbeat/records';
import { synthesize } from '@wardbeat/simulators';
import { connectAsync } from 'mqtt';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { dataPath, missing, programPath } from './support/availability';
import { startMosquitto } from './support/mosquitto';
import { freePort } from './support/ports';
import { runWardbeat, scratchFolder, startProgram, startWardbeat } from './support/processes';

/** Receives as the service does, and gives what came for a bed such as "sim/1". */
async function listen(url) {
  const client = await connectAsync(url, {
    clientId: `listener-${Math.random()}`,
    clean: false,
    reconnectPeriod: 100,
  });
  onTestFinished(() => client.endAsync(true));
  const beds = new Map();
  const bedOf = (key) => {
    if (!beds.has(key)) beds.set(key, { stream: new DeviceStream(), blocks: [], frames: [], status: null });
    return beds.get(key);
  };
  client.on('error', () => {});
  client.on('message', (topic, payload) => {
    const { ward, bed, channel } = parseBedTopic(topic);
    const seen = bedOf(`${ward}/${bed}`);
    if (channel === 'status') seen.status = String(payload);
    else seen.frames.push({ ...decodeFrame(payload), arrivalMs: Date.now() });
    if (channel === 'samples') seen.blocks.push(...seen.stream.push(seen.frames.at(-1), Date.now()));
    else if (seen.status === 'ended') seen.blocks.push(...seen.stream.flush(Infinity));
  });
  await client.subscribeAsync('ecg/#', { qos: 1 });
  const ended = async (key) => {
    await expect.poll(() => bedOf(key).status).toBe('ended');
    return bedOf(key);
  };
  return { bedOf, ended };
}

const samplesOf = (blocks, lead = 0) => blocks.flatMap((block) => [...block.samplesMv[lead]]);
const gapsOf = (blocks) =>
  blocks
    .slice(1)
    .map((block, index) => block.startS - blockEndS(blocks[index]))
    .filter((gapS) => Math.abs(gapS) > 1e-6);

function writeCsv(name, samples) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, ['II', ...samples].join('\n'));
  return path;
}

describe.skipIf(missing({ programs: ['mosquitto'] }))('through Mosquitto', () => {
  let url;
  beforeAll(async () => {
    ({ url } = await startMosquitto());
  });
  const start = (...args) => startWardbeat([...args, '--mqtt-url', url]);

  it('simulate publishes each bed with its own seed and scenario', async () => {
    const { ended } = await listen(url);
    const run = start(
      'simulate',
      '--scenario',
      'sinus,afib',
      '--leads',
      'I,V1',
      '--duration',
      30,
      '--speed',
      'max',
    );
    expect(await run.exited).toBe(0);
    const { block } = synthesize({ seed: 2, scenario: 'afib', leads: ['I', 'V1'], durationS: 30 });
    expect(samplesOf((await ended('sim/2')).blocks, 1)).toEqual([...block.samplesMv[1]]);
    expect(samplesOf((await ended('sim/1')).blocks)).toHaveLength(30 * 360);
  });

  it('simulate sends no frame before its last sample is due', async () => {
    const { ended } = await listen(url);
    start('simulate', '--ward', 'paced', '--duration', 2);
    const { frames } = await ended('paced/1');
    expect(frames.map(({ timeMs }) => timeMs - frames[0].timeMs)).toEqual([
      0, 250, 500, 750, 1000, 1250, 1500, 1750,
    ]);
    expect(frames.filter(({ timeMs, arrivalMs }) => arrivalMs < timeMs + 245)).toEqual([]);
  });

  it.each([
    ['SIGINT', 0],
    ['SIGKILL', null],
  ])('a bed goes offline on %s', async (signal, code) => {
    const { bedOf } = await listen(url);
    const run = start('simulate', '--ward', signal);
    await expect.poll(() => bedOf(`${signal}/1`).frames.length).toBeGreaterThan(0);
    expect(await run.stop(signal)).toBe(code);
    await expect.poll(() => bedOf(`${signal}/1`).status).toBe('offline');
  });

  it.skipIf(missing({ data: ['mitdb'] })).each(['json', 'binary'])(
    'replay delivers a record exactly as %s',
    async (format) => {
      const { ended } = await listen(url);
      const record = dataPath('mitdb', '119');
      start('replay', record, '--speed', 'max', '--format', format);
      const { blocks } = await ended('replay/119');
      expect(gapsOf(blocks)).toEqual([]);
      readSignals(openRecording(record)).forEach((signal, lead) => {
        expect(
          Buffer.compare(
            Buffer.from(Float32Array.from(samplesOf(blocks, lead)).buffer),
            Buffer.from(signal.buffer),
          ),
        ).toBe(0);
      });
    },
  );

  it('replay loops on many beds, with a gap at each seam', async () => {
    const { bedOf } = await listen(url);
    const file = writeCsv('short.csv', synthesize({ durationS: 20, rateHz: 100 }).block.samplesMv[0]);
    const run = start('replay', file, '--fs', 100, '--loop', '--beds', 2, '--speed', 20);
    await expect.poll(() => gapsOf(bedOf('replay/short-2').blocks).slice(0, 2)).toEqual([0.25, 0.25]);
    expect(await run.stop()).toBe(0);
  });

  it('replay plays a recording without an ECG, but says so and fails', async () => {
    const { bedOf } = await listen(url);
    const run = start(
      'replay',
      writeCsv('flat.csv', Array(500).fill(0)),
      '--fs',
      100,
      '--unit',
      'mV',
      '--loop',
    );
    await expect.poll(() => bedOf('replay/flat').frames.length).toBeGreaterThan(0);
    expect([await run.stop(), run.output()]).toEqual([
      1,
      expect.stringContaining('no ECG that can be analysed'),
    ]);
  });

  it('replay loses nothing while the broker restarts', async () => {
    const broker = await startMosquitto();
    const { bedOf, ended } = await listen(broker.url);
    const signal = synthesize({ durationS: 30, rateHz: 100 }).block.samplesMv[0];
    const run = startWardbeat([
      'replay',
      writeCsv('a.csv', signal),
      '--fs',
      100,
      '--speed',
      6,
      '--mqtt-url',
      broker.url,
    ]);
    await expect.poll(() => bedOf('replay/a').frames.length).toBeGreaterThan(0);
    await broker.stop();
    await expect.poll(run.output).toContain('lost the broker');
    await broker.start();
    const { blocks } = await ended('replay/a');
    expect({ samples: samplesOf(blocks), gaps: gapsOf(blocks) }).toEqual({ samples: [...signal], gaps: [] });
  });

  it('bridge gathers lines of ADC counts from standard input, and skips the rest', async () => {
    const { ended } = await listen(url);
    const run = start('bridge', '--fs', 100, '--gain', 2, '--baseline', 10);
    run.child.stdin.end(`rst:0x1 (POWERON_RESET)\r\n${'12\r\n'.repeat(30)}!\n!\n14,16`);
    expect(await run.exited).toBe(0);
    const { blocks } = await ended('bridge/1');
    expect(samplesOf(blocks)).toEqual([...Array(30).fill(1), NaN, NaN, 2, 3]);
    expect(blocks.map((block) => block.leadOff)).toEqual([false, false, true, false]);
    expect(run.output()).toContain('skipped line 1: value 1 is not a number');
  });

  it('bridge asks for the rate of bare numbers', () => {
    const { status, stderr } = runWardbeat(['bridge', '--mqtt-url', url], { input: '1\n' });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('--fs') });
  });

  it.skipIf(missing({ programs: ['python3'] }))(
    'bridge reads a serial port until it is unplugged',
    async () => {
      const { bedOf } = await listen(url);
      const board = startProgram('python3', [
        '-uc',
        'import os, time, tty\nboard, port = os.openpty()\ntty.setraw(port)\nprint(os.ttyname(port))\n' +
          'while True: os.write(board, b"7\\r\\n"); time.sleep(0.01)',
      ]);
      await expect.poll(board.output).toContain('\n');
      const run = start('bridge', board.output().trim(), '--fs', 100, '--bed', 'serial');
      await expect.poll(() => bedOf('bridge/serial').frames.length).toBeGreaterThan(1);
      expect(samplesOf(bedOf('bridge/serial').frames.slice(1, 2))).toEqual(Array(25).fill(7));
      await board.stop();
      expect(await run.exited).toBe(1);
      expect(run.output()).toContain('was disconnected');
    },
  );

  it.skipIf(missing({ programs: ['openssl', 'mosquitto_passwd'] }))(
    'a broker may ask for TLS, a certificate and a password',
    async () => {
      const folder = scratchFolder();
      const [key, cert, passwords] = ['key.pem', 'cert.pem', 'passwords'].map((name) => join(folder, name));
      const request =
        'req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
      execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
      execFileSync(programPath('mosquitto_passwd'), ['-c', '-b', passwords, 'strap', 'open-sesame']);
      const { port } = await startMosquitto([
        `certfile ${cert}`,
        `keyfile ${key}`,
        `cafile ${cert}`,
        'require_certificate true',
        `password_file ${passwords}`,
      ]);
      const attempt = async (password, ...more) => {
        const args = ['simulate', '--duration', 1, '--speed', 'max', '--mqtt-username', 'strap', ...more];
        const run = startWardbeat(args, {
          WARDBEAT_MQTT_URL: `mqtts://127.0.0.1:${port}`,
          WARDBEAT_MQTT_CERT: cert,
          WARDBEAT_MQTT_KEY: key,
          WARDBEAT_MQTT_PASSWORD: password,
        });
        return `${await run.exited} ${run.output()}`;
      };
      expect(await attempt('open-sesame', '--mqtt-ca', cert)).toMatch(/^0 Publishing/);
      expect(await attempt('wrong', '--mqtt-ca', cert)).toMatch(/^1 .*Not authorized/);
      expect(await attempt('open-sesame')).toMatch(/^1 .*self-signed/);
    },
  );
});

it('without a broker, it says so and keeps the password to itself', async () => {
  const port = await freePort();
  const { status, stderr } = runWardbeat([
    'simulate',
    '--mqtt-url',
    `mqtt://strap:open-sesame@127.0.0.1:${port}`,
  ]);
  expect(status).toBe(1);
  expect(stderr).toContain(`cannot connect to the broker at 127.0.0.1:${port}`);
  expect(stderr).not.toContain('open-sesame');
});
