// Writes the snapshot of a synthetic patient as the built code takes it. Run it once for each new snapshot version.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { URL } from 'node:url';
import { of } from 'rxjs';

const require = createRequire(import.meta.url);
const { analyzeEcg } = require('wardbeat');
const { synthesize } = require('../../dist/simulators/src');

const { block } = synthesize({ seed: 2, scenario: 'pvcs', leads: ['II', 'V1'], durationS: 150 });
const onSnapshot = ({ bytes }) => writeFileSync(new URL(`snapshot-${bytes[4]}.bin`, import.meta.url), bytes);
of(block)
  .pipe(analyzeEcg({ vitals: true, onSnapshot }))
  .subscribe();
