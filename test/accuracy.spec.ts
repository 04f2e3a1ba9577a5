import { describe, it } from 'vitest';
import { dataPath, missing } from './support/availability';
import { documented as documentedOn, expectAtLeast } from './support/documented';
import { runWardbeat } from './support/processes';

const FIGURES = ['QRS Se', 'QRS +P', 'V Se', 'V +P', 'S Se', 'S +P'];
const documented = (name) => documentedOn('docs/accuracy.md', name);

function measured(...options) {
  const { stdout } = runWardbeat(['evaluate', dataPath('mitdb'), '--split', 'ds2', '--json', ...options]);
  return JSON.parse(stdout).beats.gross;
}

function expectRow({ qrs, classes }, name) {
  const cells = documented(name).flatMap((cell) => cell.split(' / '));
  const percents = [qrs, classes.V, classes.S].flatMap(({ se, ppv }) => [se, ppv]);
  FIGURES.forEach((figure, index) => expectAtLeast(percents[index], cells[index], figure));
}

describe.skipIf(missing({ data: ['mitdb', 'nstdb'] }))(
  'DS2 scores no less than docs/accuracy.md says',
  () => {
    it('on two leads, with the finer labels', () => {
      const gross = measured();
      expectRow(gross, 'DS2, two leads');
      for (const label of ['normal', 'lbbb', 'rbbb', 'apb', 'pvc', 'fusion']) {
        const [se, ppv] = documented(`\`${label}\``)[1].split(' / ');
        expectAtLeast(gross.labels[label].se, se, `${label} Se`);
        expectAtLeast(gross.labels[label].ppv ?? 0, ppv, `${label} +P`);
      }
    });

    it('on one lead', () => {
      expectRow(measured('--lead', 0), 'DS2, first lead');
    });

    it('in the worst noise', () => {
      expectRow(measured('--noise', dataPath('nstdb', 'em'), '--snr', -6), 'DS2 at -6 dB, two leads');
    });
  },
);
