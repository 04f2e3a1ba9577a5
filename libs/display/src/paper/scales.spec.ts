import { describe, expect, it } from 'vitest';
import { formatMinute } from '../text/format';
import { timeTicks, valueTicks } from './scales';

describe('chart axes', () => {
  it('cover the values with round numbers', () => {
    expect(valueTicks(47, 163, 3)).toEqual([0, 50, 100, 150, 200]);
    expect(valueTicks(350, 500, 3)).toEqual([350, 400, 450, 500]);
  });

  it('mark round times of the local clock', () => {
    const span = {
      fromMs: new Date(2026, 0, 5, 21, 7).getTime(),
      toMs: new Date(2026, 0, 6, 5, 7).getTime(),
    };
    expect(timeTicks(span, 5).map(formatMinute)).toEqual(['22:00', '00:00', '02:00', '04:00']);
  });
});
