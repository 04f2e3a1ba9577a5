import { execFile, execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { METHOD_IDS } from '@wardbeat/protocol';
import { synthesize } from '@wardbeat/simulators';
import { beforeAll, describe, expect, it } from 'vitest';
import { root } from './support/availability';
import { expectExampleOutput, libraryExample } from './support/library-example';
import { scratchFolder, startProgram } from './support/processes';

const INSTALL_TIMEOUT_MS = 300_000;

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

const npm = async (cwd, ...args) => (await promisify(execFile)('npm', args, { cwd })).stdout;

async function packTarball() {
  const folder = scratchFolder();
  const printed = await npm(root, 'pack', '--silent', '--pack-destination', folder);
  return join(folder, printed.trim().split('\n').at(-1));
}

const INSTALLS = [
  { name: 'the tarball', source: packTarball, folder: scratchFolder() },
  { name: 'a git URL', source: async () => `git+${pathToFileURL(root)}`, folder: scratchFolder() },
];

// Side by side, as each builds the package on one core.
beforeAll(async () => {
  const install = async ({ source, folder }) => {
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await npm(folder, 'install', '--prefer-offline', await source());
  };
  await Promise.all(INSTALLS.map(install));
}, INSTALL_TIMEOUT_MS);

describe.each(INSTALLS)('installed from $name into an empty folder', ({ folder }) => {
  const wardbeat = join(folder, 'node_modules/.bin/wardbeat');

  it('analyses a file with every model', () => {
    const { block } = synthesize({ seed: 1, scenario: 'bigeminy', durationS: 70, rateHz: 250 });
    writeFileSync(join(folder, 'ecg.csv'), block.samplesMv[0].join('\n'));
    const analyze = (...flags) =>
      run(folder, wardbeat, 'analyze', 'ecg.csv', '--fs', '250', '--json', ...flags);
    expect(analyze()).toContain('"kind":"bigeminy"');
    for (const id of METHOD_IDS) expect(analyze('--method', id)).toContain(`"method":"${id}"`);
  });

  it('runs the demo, with its station', async () => {
    const demo = startProgram(wardbeat, ['demo', '--http-port', '0', '--mqtt-port', '0'], { cwd: folder });
    await expect.poll(demo.output).toMatch(/Station +http/);
    const url = /Station +(\S+)/.exec(demo.output())[1];
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url)).text())[1];
    expect((await fetch(new URL(script, url))).status).toBe(200);
    await expect
      .poll(async () => (await (await fetch(`${url}/api/v1/beds`)).json()).items.length)
      .toBeGreaterThanOrEqual(8);
    expect(await demo.stop('SIGINT')).toBe(0);
  });

  it('compiles and runs the library example as strict TypeScript', () => {
    writeFileSync(join(folder, 'example.ts'), libraryExample);
    run(
      folder,
      join(root, 'node_modules/.bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      'example.ts',
    );
    expectExampleOutput(run(folder, process.execPath, 'example.js'));
  });
});
