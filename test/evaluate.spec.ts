import { copyFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dataPath, missing } from './support/availability';
import { runWardbeat, scratchFolder } from './support/processes';

describe.skipIf(missing({ data: ['mitdb'] }))('wardbeat evaluate on several threads', () => {
  it('scores, warns and fails as on one', () => {
    const folder = scratchFolder();
    for (const file of [
      '100.hea',
      '100.atr',
      '119.hea',
      '119.atr',
      '119.dat',
      '207.hea',
      '207.atr',
      '207.dat',
    ])
      copyFileSync(dataPath('mitdb', file), join(folder, file));
    truncateSync(join(folder, '119.dat'), statSync(join(folder, '119.dat')).size / 4);
    const run = (threads) => {
      const { status, stdout, stderr } = runWardbeat(['evaluate', folder, '--json', '--threads', threads]);
      return { status, stdout, stderr };
    };

    const alone = run(1);
    expect(alone).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/cut short[^]*without a signal/),
    });
    expect(run(2)).toEqual(alone);

    writeFileSync(join(folder, '207.hea'), 'broken');
    expect(run(2)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/cut short[^]*207/),
    });
  });
});
