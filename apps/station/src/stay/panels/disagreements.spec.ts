import { expect, it } from 'vitest';
import { disagreementsOf } from './disagreements';

const beats = (classes) =>
  Object.entries(classes).map(([t, beatClass]) => ({ t: Number(t), class: beatClass })) as any;

it('tells other classes from extra and missed beats, and pairs the nearest', () => {
  const ours = beats({ 1000: 'N', 1900: 'V', 2010: 'N', 3000: 'S', 4200: 'N' });
  const reference = beats({ 1150: 'N', 2000: 'N', 3020: 'V', 4000: 'N', 5000: 'F' });
  expect(disagreementsOf(ours, reference)).toEqual([
    { t: 1900, ours: 'V' },
    { t: 3000, ours: 'S', reference: 'V' },
    { t: 4000, reference: 'N' },
    { t: 4200, ours: 'N' },
    { t: 5000, reference: 'F' },
  ]);
});
