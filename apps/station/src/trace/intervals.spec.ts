import { describe, expect, it } from 'vitest';
import { usualIntervals } from './intervals';
import { beat } from '../../../../libs/display/src/trace/testing/chunks';

describe('usualIntervals', () => {
  it('takes the median of normal beats, and gives no PR when most have none', () => {
    const beats = [
      beat(0, 'N', { qrsMs: 90, prMs: 160 }),
      beat(1, 'N', { qrsMs: 80 }),
      beat(2, 'N', { qrsMs: 84 }),
    ];
    expect(usualIntervals([...beats, beat(3, 'V', { qrsMs: 170 })])).toEqual({ qrsMs: 84, prMs: undefined });
  });
});
