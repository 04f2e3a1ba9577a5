import { expect, it } from 'vitest';
import { allOf, mergeRows } from './merge-rows';

const row = (position, storedAt) => ({ position, storedAt, data: '' });

it.each([
  ['waveform', 'first', 5],
  ['events', 'first', 5],
  ['rhythm', 'last', 6],
] as const)('keeps of two rows of %s at one position the one stored %s', async (series, _, storedAt) => {
  const [old, live] = [
    [row(1, 4), row(2, 5)],
    [row(2, 6), row(3, 7)],
  ];
  const expected = [row(1, 4), row(2, storedAt), row(3, 7)];
  for (const sources of [
    [old, live],
    [live, old],
  ]) {
    expect(await allOf(mergeRows(sources, series, { from: 0, to: 9 }))).toEqual(expected);
    const backward = sources.map((rows) => rows.toReversed());
    expect(await allOf(mergeRows(backward, series, { from: 0, to: 9, order: 'desc' }))).toEqual(
      expected.toReversed(),
    );
  }
});
