/* The set-up that the failover tests and their benchmark share. */
import { bedTopic, encodeBinaryFrame } from '@wardbeat/protocol';
import { synthesize } from '@wardbeat/simulators';
import { afterAll } from 'vitest';
import { partitionOf } from '../../apps/monitor/src/cluster/nats/subjects';
import { startInflux } from '../support/influx';
import { startLivePatient } from '../support/live-patient';
import { connectDevice, serve, until } from '../support/monitor';
import { NATS_LOGIN, startNats } from '../support/nats';
import { outputVariables } from '../support/outputs';
import { scratchFolder } from '../support/processes';
import { startReceiver } from '../support/receiver';

export const PARTITIONS = [0, 1, 2, 3, 4, 5, 6, 7];
/** Enough for the AF alarm to be raised. */
const HEAD_START_S = 75;
const ARREST = synthesize({ seed: 1, scenario: 'asystole', durationS: 18 }).block;

const whenDone: (() => void)[] = [];
afterAll(() => whenDone.forEach((stop) => stop()));

export function clusterVariables(nats, name) {
  return {
    WARDBEAT_CLUSTER_SERVERS: nats.urls.join(),
    WARDBEAT_CLUSTER_MQTT_SERVERS: nats.servers.map(({ mqttUrl }) => mqttUrl).join(),
    WARDBEAT_CLUSTER_USERNAME: NATS_LOGIN.username,
    WARDBEAT_CLUSTER_PASSWORD: NATS_LOGIN.password,
    WARDBEAT_CLUSTER_NAME: name,
    WARDBEAT_CLUSTER_LOG_MEGABYTES: '200',
    WARDBEAT_RETENTION_MAX_MEGABYTES: '1000',
  };
}

/** A name for a bed of the ward `icu` that falls into the partition. */
function bedIn(partition, prefix) {
  for (let number = 0; ; number++) {
    const bed = `${prefix}-${number}`;
    if (partitionOf({ ward: 'icu', bed }, PARTITIONS.length) === partition) return bed;
  }
}

/** Three NATS servers, InfluxDB, a webhook, two monitors, and a patient in AF in every partition. */
export async function startClusterWard(variables = {}, natsServers = 3) {
  const [nats, influx, webhook] = await Promise.all([
    startNats([['icu']], natsServers),
    startInflux(),
    startReceiver(),
  ]);
  const monitors: any[] = [];
  let started = 0;

  async function addMonitor(ownVariables = {}) {
    const name = `monitor-${++started}`;
    const env = {
      ...clusterVariables(nats, name),
      ...outputVariables({ influx, webhook }),
      ...variables,
      ...ownVariables,
    };
    const dataDir = scratchFolder();
    const monitor = { ...(await serve(['--data-dir', dataDir], env)), name, dataDir };
    monitors.push(monitor);
    return monitor;
  }

  /** Waits until each of these monitors says that they are the cluster, and gives its instances. */
  async function settled(members = monitors) {
    const names = (instances = []) => String(instances.map(({ name }) => name).sort());
    let views: any[] = [];
    await until(
      async () => {
        views = await Promise.all(members.map((monitor) => monitor.get('/cluster')));
        return views.every(({ instances }) => names(instances) === names(members as any));
      },
      () => `a cluster of ${names(members as any)}: ${JSON.stringify(views)}`,
    );
    return views[0].instances;
  }

  async function leader() {
    const { name } = (await settled()).find((instance) => instance.leader);
    return monitors.find((monitor) => monitor.name === name);
  }

  async function kill(monitor) {
    monitors.splice(monitors.indexOf(monitor), 1);
    await monitor.stop('SIGKILL');
  }

  /** Devices are spread over the servers, and each goes on to the next when its own fails. */
  function deviceOptions(index) {
    const servers = nats.servers.map(({ mqttPort }) => ({ host: '127.0.0.1', port: mqttPort }));
    const first = index % servers.length;
    return {
      ...nats.login('icu'),
      servers: [...servers.slice(first), ...servers.slice(0, first)],
      reconnectPeriod: 200,
      reconnectOnConnackError: true,
    };
  }

  await Promise.all([addMonitor(), addMonitor()]);
  await settled();
  const { mqttUrl } = nats.servers[0];
  const patients: any[] = [];
  for (const partition of PARTITIONS) {
    const bed = bedIn(partition, 'af');
    const options = { ...deviceOptions(partition), whenDone: (stop) => whenDone.push(stop) };
    patients.push({ bed, ...(await startLivePatient(mqttUrl, bed, 'afib', HEAD_START_S, options)) });
  }
  const gateway = await connectDevice(mqttUrl, 'icu', 'gateway', deviceOptions(0));

  /** Sends an asystole, all at once, from a new bed in every partition. Gives the beds. */
  function sendArrests(prefix) {
    const beds = PARTITIONS.map((partition) => bedIn(partition, prefix));
    const frame = Buffer.from(encodeBinaryFrame({ ...ARREST, seq: 0 }));
    for (const bed of beds)
      gateway.client.publish(bedTopic({ ward: 'icu', bed }, 'samples'), frame, { qos: 1 });
    return beds;
  }

  return { nats, influx, webhook, monitors, patients, addMonitor, settled, leader, kill, sendArrests };
}
