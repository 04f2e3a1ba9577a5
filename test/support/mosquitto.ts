import { readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { root } from './availability';
import { freePort, waitForPort } from './ports';
import { scratchFolder, startProgram } from './processes';

/** The shipped settings, less those that name a port, a path or the logins. */
const SHIPPED = readFileSync(join(root, 'deploy/mosquitto/mosquitto.conf'), 'utf8')
  .split('\n')
  .filter((line) => !/^(listener|allow_anonymous) |\/mosquitto\//.test(line));

/**
 * A real Mosquitto on a free loopback port. It keeps its sessions between `stop` and `start`.
 * `settings` are more lines for its configuration file; the last of two equal ones holds.
 */
export async function startMosquitto(settings = ['allow_anonymous true']) {
  const port = await freePort();
  const folder = scratchFolder();
  const configFile = join(folder, 'mosquitto.conf');
  const lines = [
    `listener ${port} 127.0.0.1`,
    // Started by root, it would become a user who cannot write to the folder.
    `user ${userInfo().username}`,
    ...SHIPPED,
    `persistence_location ${folder}/`,
    ...settings,
  ];
  writeFileSync(configFile, `${lines.join('\n')}\n`);

  let server;
  const start = async () => {
    server = startProgram('mosquitto', ['-c', configFile]);
    await waitForPort(port);
  };
  await start();
  return {
    port,
    folder,
    url: `mqtt://127.0.0.1:${port}`,
    start,
    stop: (signal?) => server.stop(signal),
    reload: () => server.child.kill('SIGHUP'),
    output: () => server.output(),
  };
}

/** With the files that `wardbeat access mosquitto` wrote into a folder. */
export function startMosquittoWithLogins(folder) {
  return startMosquitto([
    'allow_anonymous false',
    `password_file ${folder}/passwords`,
    `acl_file ${folder}/acl`,
  ]);
}
