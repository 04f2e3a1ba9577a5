import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { jetstreamManager } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { afterAll } from 'vitest';
import { root } from './availability';
import { freePort, waitForPort } from './ports';
import { scratchFolder, startProgram } from './processes';

export const NATS_LOGIN = { username: 'monitor', password: 'for-the-tests-alone' };

const connections: any[] = [];
afterAll(() => Promise.all(connections.map((connection) => connection.close())));

/**
 * Real NATS servers on free loopback ports, with the configuration of deploy/nats. `users` holds the
 * arguments of each call of add-user.mjs, and `login(name)` gives the MQTT options of one of those users.
 */
export async function startNats(users: string[][], serverCount = 3) {
  const folder = scratchFolder();
  for (const file of ['wardbeat.conf', 'add-user.mjs'])
    cpSync(join(root, 'deploy/nats', file), join(folder, file));
  const printed = users.map(
    (args) => spawnSync(process.execPath, [join(folder, 'add-user.mjs'), ...args]).stdout,
  );
  const passwords = Object.fromEntries(
    printed
      .join('')
      .split('\n')
      .map((line) => line.split(' ')),
  );

  const allPorts: any[] = [];
  while (allPorts.length < serverCount)
    allPorts.push({ client: await freePort(), mqtt: await freePort(), route: await freePort() });
  const routes = allPorts.map(({ route }) => `nats://route:between-servers@127.0.0.1:${route}`);
  const servers = await Promise.all(
    allPorts.map((ports, index) => startServer(folder, `nats-${index}`, ports, routes)),
  );

  const urls = servers.map(({ url }) => url);
  const { username: user, password: pass } = NATS_LOGIN;
  const connection = await connect({
    servers: urls,
    user,
    pass,
    reconnectTimeWait: 200,
    maxReconnectAttempts: -1,
  });
  connections.push(connection);
  const manager = await jetstreamManager(connection, { checkAPI: false });
  return {
    servers,
    urls,
    manager,
    login: (username) => ({ username, password: passwords[username] }),
    async leaderOf(stream) {
      const { cluster } = await manager.streams.info(stream);
      return servers.find(({ name }) => name === cluster?.leader)!;
    },
  };
}

async function startServer(folder, name, ports, routes) {
  const env = {
    NATS_NAME: name,
    NATS_STORE: JSON.stringify(join(folder, name)),
    NATS_LISTEN: `"127.0.0.1:${ports.client}"`,
    NATS_MQTT_LISTEN: `"127.0.0.1:${ports.mqtt}"`,
    NATS_ROUTE_LISTEN: `"127.0.0.1:${ports.route}"`,
    NATS_ROUTES: JSON.stringify(routes),
    NATS_ROUTE_PASSWORD: 'between-servers',
    NATS_MONITOR_PASSWORD: NATS_LOGIN.password,
    NATS_SIMULATOR_PASSWORD: NATS_LOGIN.password,
  };
  let program;
  const start = async () => {
    program = startProgram('nats-server', ['-c', join(folder, 'wardbeat.conf')], { env });
    await Promise.all([waitForPort(ports.client), waitForPort(ports.mqtt)]);
  };
  await start();
  return {
    name,
    url: `nats://127.0.0.1:${ports.client}`,
    mqttPort: ports.mqtt,
    mqttUrl: `mqtt://127.0.0.1:${ports.mqtt}`,
    start,
    storeDir: join(folder, name),
    pid: () => program.child.pid,
    kill: () => program.stop('SIGKILL'),
    output: () => program.output(),
  };
}
