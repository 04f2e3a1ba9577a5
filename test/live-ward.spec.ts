/* The whole product at once: real records, through real Mosquitto, to every output and into real InfluxDB. */
import { createHmac } from 'node:crypto';
import { beforeAll, describe, expect, test } from 'vitest';
import { dataPath, missing } from './support/availability';
import { grafanaTargets, interpolate } from './support/dashboards';
import { startGrafanaLive } from './support/grafana-live';
import { startInflux } from './support/influx';
import { connectLive, serve, until } from './support/monitor';
import { startMosquitto } from './support/mosquitto';
import {
  acceptedMessages,
  delivered,
  outputVariables,
  stateKey,
  subscribeToAlarms,
  WEBHOOK_SECRET,
} from './support/outputs';
import { runWardbeat, startWardbeat } from './support/processes';
import { startReceiver } from './support/receiver';

const RECORDS = ['100', '119', '210'];
/** A synthetic patient beside the records, for what they lack: a lethal rhythm and a second opinion. */
const SYNTHETIC_BED = 'vt';
const BEDS = [...RECORDS, SYNTHETIC_BED];
const LABEL = 'Doe, J="7" \\ <b>$ward</b>\'; --';

describe.skipIf(missing({ data: ['mitdb'], programs: ['mosquitto', 'influxd'] }))('a live ward', () => {
  let influx, grafana, webhook, monitor, client, mqttAlarms, analyzed;

  const analyzedEvents = (type, bed) =>
    analyzed.filter((event) => event.type === type && event.record === bed);
  const raisedKinds = (bed) =>
    client.matching({ type: 'alarm', state: 'raised', bed }).map(({ kind }) => kind);
  const alarmChanges = () => client.messages.filter(({ type }) => type.startsWith('alarm'));

  beforeAll(async () => {
    const paths = RECORDS.map((name) => dataPath('mitdb', name));
    const { stdout } = runWardbeat(['analyze', ...paths, '--json']);
    analyzed = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));

    const mosquitto = await startMosquitto();
    [influx, grafana, webhook] = [await startInflux(), await startGrafanaLive(), await startReceiver()];
    monitor = await serve([], {
      ...outputVariables({ mosquitto, influx, grafana, webhook }),
      WARDBEAT_STATION_URL: 'https://station.example',
      // A busy test machine must not pass for a silent device.
      WARDBEAT_LIMITS: '{noSignalS: 60}',
      WARDBEAT_INFLUX_LABELS: 'true',
      WARDBEAT_GRAFANA_WAVEFORM_BEDS: `icu/${SYNTHETIC_BED}`,
      WARDBEAT_WARDS: `{icu: {beds: {${SYNTHETIC_BED}: {methods: [toulni-2021]}}}}`,
    });
    client = await connectLive(monitor.httpUrl, 'types=alarm,beat,rhythm');
    mqttAlarms = await subscribeToAlarms(mosquitto.url);
    await until(() => grafana.connections() > 0);

    const publishing = ['--mqtt-url', mosquitto.url, '--ward', 'icu', '--speed', 'max', '--format', 'binary'];
    const patient = ['--bed', SYNTHETIC_BED, '--scenario', 'vtach', '--duration', 90];
    const devices = [
      startWardbeat(['replay', ...paths, ...publishing]),
      startWardbeat(['simulate', ...patient, ...publishing]),
    ];
    for (const { exited } of devices) expect(await exited).toBe(0);
    for (const bed of RECORDS) {
      const beatCount = analyzedEvents('beat', bed).length;
      await until(() => client.matching({ type: 'beat', bed }).length >= beatCount);
    }
    await monitor.request('PUT', '/wards/icu/limits', { noSignalS: 2 });
    for (const bed of BEDS) await client.waitFor({ type: 'alarm', kind: 'no-signal', bed });

    const { id } = await client.waitFor({ type: 'alarm', kind: 'vtach', bed: SYNTHETIC_BED });
    await monitor.request('POST', `/alarms/${id}/acknowledge`);
    await monitor.request('PUT', `/alarms/${id}/verdict`, { verdict: false });
    await monitor.request('PUT', '/beds/icu/119/label', { label: LABEL });
    await monitor.request('POST', `/beds/icu/${SYNTHETIC_BED}/standby`);
    await client.waitFor({ kind: 'no-signal', bed: SYNTHETIC_BED, state: 'cleared' });
    await delivered(monitor, 'influx-events', 'influx-alarms', 'grafana-alerts', 'webhook', 'mqtt');
  }, 300_000);

  test('119 raises pvc-rate and bigeminy, 210 raises afib, and 100 raises neither afib nor a high alarm', () => {
    expect(raisedKinds('119')).toEqual(expect.arrayContaining(['pvc-rate', 'bigeminy']));
    expect(raisedKinds('210')).toContain('afib');
    expect(raisedKinds('100')).not.toContain('afib');
    expect(client.matching({ bed: '100', priority: 'high' })).toEqual([]);
  });

  test.each(RECORDS)('the live events of %s equal those of `wardbeat analyze`', async (bed) => {
    const [{ t: startMs }] = (await monitor.get(`/beds/icu/${bed}/waveform?from=0&limit=1`)).items;
    // `analyze` prints times and intervals to the millisecond.
    const recordS = (epochMs) => (epochMs - startMs) / 1000;
    const asInRecord = ({ ward, bed: record, t, rr, ...event }) => ({
      ...event,
      record,
      t: recordS(t),
      rr: rr && Math.round(rr * 1000) / 1000,
    });
    for (const type of ['beat', 'rhythm']) {
      expect(client.matching({ type, bed }).map(asInRecord)).toEqual(analyzedEvents(type, bed));
    }

    // A live bed goes on to report that its signal is gone, and that ends none of its alarms.
    const alarms = await monitor.list(`/alarms?ward=icu&bed=${bed}&order=asc`);
    const endS = recordS(alarms.pop().onset);
    const liveChanges = alarms.flatMap(({ kind, onset, raisedAt, endedAt, endDecidedAt, repeat }) => [
      [kind, recordS(onset), 'raised', recordS(raisedAt), repeat],
      ...(endedAt === null
        ? []
        : [[kind, recordS(onset), 'cleared', recordS(endDecidedAt), recordS(endedAt)]]),
    ]);
    const analyzedChanges = analyzedEvents('alarm', bed)
      .filter(({ state, t }) => state === 'raised' || t < endS)
      .map(({ kind, onset, state, t, endedAt, repeat }) => [
        kind,
        onset,
        state,
        t,
        state === 'cleared' ? endedAt : repeat,
      ]);
    expect(liveChanges.sort()).toEqual(analyzedChanges.sort());
  });

  test.each(RECORDS)('InfluxDB holds every beat, rhythm and alarm of %s', async (bed) => {
    const rows = (measurement) => influx.query(`SELECT * FROM ${measurement} WHERE bed = '${bed}'`);
    const beats = client.matching({ type: 'beat', bed });
    expect(beats.length).toBeGreaterThan(1900);
    expect(await rows('beats')).toMatchObject(beats.map(({ t, label, rr }) => ({ time: t, label, rrS: rr })));

    const rhythms = await monitor.list(`/beds/icu/${bed}/rhythms?from=0`);
    expect(await rows('rhythms')).toMatchObject(rhythms.map(({ t, rhythm }) => ({ time: t, rhythm })));
    const alarms = await monitor.list(`/alarms?ward=icu&bed=${bed}`);
    expect((await rows('alarms')).map(stateKey).sort()).toEqual(alarms.map(stateKey).sort());
  });

  test('health counts what the monitor did', async () => {
    const health = async () => (await influx.query('SELECT * FROM health ORDER BY time DESC LIMIT 1'))[0];
    await expect
      .poll(health)
      .toMatchObject({ schema: 1, beds: RECORDS.length, rejectedFrames: 0, refusedPoints: 0 });
    const { frames, beats, cpuS, memoryBytes, storeBytes } = await health();
    expect(Math.min(frames, beats, cpuS, memoryBytes, storeBytes)).toBeGreaterThan(0);
  });

  test('a label reaches InfluxDB as text', async () => {
    const query = `SELECT last(label) FROM beds WHERE bed = '119'`;
    await expect.poll(() => influx.query(query)).toMatchObject([{ last: LABEL }]);
  });

  test("MQTT carries what the WebSocket does, on each bed's topic", async () => {
    const withTopic = (alarm) => ({ topic: `ecg/${alarm.ward}/${alarm.bed}/alarms`, ...alarm });
    await expect.poll(() => mqttAlarms.length - alarmChanges().length).toBe(0);
    expect(mqttAlarms).toEqual(alarmChanges().map(withTopic));
  });

  test('the webhook gets each change of state above low priority once, signed and in order', () => {
    for (const bed of BEDS) {
      const changes = client.matching({ type: 'alarm', bed }).filter(({ priority }) => priority !== 'low');
      const messages = acceptedMessages(webhook).filter(
        ({ type, data }) => data.bed === bed && type !== 'alarm.escalated',
      );
      expect(messages).toMatchObject(
        changes.map((data) => ({
          type: `alarm.${data.state}`,
          url: `https://station.example/#/alarms/${data.id}`,
          data,
        })),
      );
    }
    for (const { headers, body } of webhook.requests) {
      const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
      expect(headers['webhook-signature']).toBe(
        `v1,${createHmac('sha256', WEBHOOK_SECRET).update(signed).digest('base64')}`,
      );
    }
  });

  test('Grafana Live gets every alert, and the waveform of the chosen bed only', async () => {
    const alerts = grafana.rows('stream/wardbeat/alerts.icu');
    expect(alerts.map(stateKey)).toEqual(client.matching({ type: 'alarm', ward: 'icu' }).map(stateKey));
    expect(new Set(alerts.map(({ time }) => time)).size).toBe(alerts.length);
    expect(grafana.rows('stream/wardbeat/vitals.icu.100').at(-1)).toEqual({
      labels: '',
      time: expect.any(Number),
      rhythm: 'no-signal',
    });

    const channel = `stream/wardbeat/waveform.icu.${SYNTHETIC_BED}`;
    const [{ t, leads }] = (await monitor.get(`/beds/icu/${SYNTHETIC_BED}/waveform?from=0&limit=1`)).items;
    expect(grafana.channels().filter((name) => name.includes('waveform'))).toEqual([channel]);
    expect(grafana.rows(channel)[0].time).toBe(t);
    expect(
      grafana
        .rows(channel)
        .slice(0, leads.II.length)
        .map(({ mV }) => mV),
    ).toEqual(leads.II);
    expect(grafana.errors).toEqual([]);
  });

  test('every Live channel that a panel names is pushed, with the fields that it picks', () => {
    for (const { channel, filter } of grafanaTargets().filter((target) => target.channel)) {
      const rows = grafana.rows(interpolate(channel, { ward: 'icu', bed: SYNTHETIC_BED }));
      expect(rows.flatMap(Object.keys), channel).toEqual(expect.arrayContaining(filter?.fields ?? ['time']));
    }
  });

  test('every InfluxQL query of the dashboards and the alert rule returns rows, with values in each column', async () => {
    const queries = new Set(grafanaTargets().flatMap((target) => target.query ?? []));
    expect(queries.size).toBeGreaterThan(40);
    for (const query of queries) {
      const emptyColumns = async () => {
        const answers = BEDS.map((bed) => influx.query(interpolate(query, { ward: 'icu', bed })));
        const rows = (await Promise.all(answers)).flat();
        if (rows.length === 0) return ['no rows'];
        const isZeroFilled = query.includes('fill(0)');
        const hasValue = (value) => value !== null && !(isZeroFilled && value === 0);
        return Object.keys(rows[0]).filter((column) => !rows.some((row) => hasValue(row[column])));
      };
      await expect.poll(emptyColumns, { message: query, interval: 1000 }).toEqual([]);
    }
  });
});
