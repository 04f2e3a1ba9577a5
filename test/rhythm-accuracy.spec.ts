import { describe, it } from 'vitest';
import { missing } from './support/availability';
import { documented, expectAtLeast, expectAtMost } from './support/documented';
import { runWardbeat } from './support/processes';
import { RHYTHM_FIGURES } from './support/rhythm-figures';

describe('rhythms and alarms score no worse than docs/alarms.md says', () => {
  for (const { data, args, rows } of RHYTHM_FIGURES) {
    it.skipIf(missing({ data }))(`on ${data.join(' and ')}`, () => {
      const json = JSON.parse(runWardbeat(['evaluate', '--json', '--threads', 1, ...args()]).stdout);
      for (const [name, isMoreBetter, figureOf] of rows) {
        const [cell] = documented('docs/alarms.md', name);
        (isMoreBetter ? expectAtLeast : expectAtMost)(figureOf(json), cell, name);
      }
    });
  }
});
