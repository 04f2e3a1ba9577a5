import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { synthesize } from '@wardbeat/simulators';
import { expect, it } from 'vitest';
import { unpackSnapshot } from '../../libs/ecg/src/snapshot/snapshot';
import { eventsOf, ofType, stretch } from '../support/analysis';

const snapshot = { t: 150, bytes: readFileSync(join(__dirname, 'snapshot-1.bin')) };
const { block, beats } = synthesize({ seed: 2, scenario: 'pvcs', leads: ['II', 'V1'], durationS: 160 });

it('a snapshot of version 1 gives its shapes and burdens', () => {
  let shapes;
  const events = eventsOf([stretch(block, 150)], {
    snapshot,
    vitals: true,
    onShapes: (latest) => (shapes = latest),
  });
  const count = (wanted) => beats.filter((beat) => beat.class === wanted).length;
  expect(shapes).toMatchObject([
    { dominant: true, label: 'normal', beats: expect.closeTo(count('N'), -1) },
    { dominant: false, label: 'pvc', beats: expect.closeTo(count('V'), -1) },
  ]);
  expect(ofType(events, 'vitals')[0].pvcBurden).toBeCloseTo((100 * count('V')) / beats.length, -0.5);
});

it('is read to its last byte: a part that stores more or less needs a new version', () => {
  let taken;
  eventsOf([stretch(block, 150, 150.1)], {
    snapshot,
    vitals: true,
    onSnapshot: (latest) => (taken = latest),
  });
  const sizesOf = (each) => [...unpackSnapshot(each).parts].map(([name, { length }]) => [name, length]);
  expect(sizesOf(taken)).toEqual(sizesOf(snapshot));
});
