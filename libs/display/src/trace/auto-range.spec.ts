import { describe, expect, it } from 'vitest';
import { centreRange, fitRange, usualRange } from './auto-range';
import { chunk } from './testing/chunks';
import { Waveform } from './waveform';

const runsOf = (mvAt) =>
  Waveform.of([chunk(0, 12, mvAt)], []).runs('II', { fromMs: 0, toMs: Infinity }, false);

describe('the range of a trace', () => {
  it('ignores one artefact', () => {
    const range = usualRange(runsOf((s) => (s === 5 ? 20 : s % 1 === 0 ? 1.5 : -0.25)));
    expect(range).toEqual({ lowMv: -0.25, highMv: 1.5 });
  });

  it('does not magnify the noise of a flat line', () => {
    expect(fitRange({ lowMv: -0.02, highMv: 0.02 }, null)).toEqual({ lowMv: -0.5, highMv: 0.5 });
  });

  it('stays as it is until the signal overflows it or becomes small', () => {
    const range = fitRange({ lowMv: -1, highMv: 3 }, null);
    expect(fitRange({ lowMv: -0.8, highMv: 3.3 }, range)).toBe(range);
    expect(fitRange({ lowMv: -1, highMv: 4 }, range).highMv).toBeGreaterThan(4);
    expect(fitRange({ lowMv: -0.2, highMv: 1 }, range).highMv).toBeLessThan(1.5);
  });

  it('only moves at a fixed gain', () => {
    expect(centreRange({ lowMv: 0, highMv: 10 }, { lowMv: -2, highMv: 2 }, 4)).toEqual({
      lowMv: 3,
      highMv: 7,
    });
  });
});
