import { layOutPaper, PX_PER_MM, STANDARD_SCALE } from '../../../../libs/display/src';
import { describe, expect, it } from 'vitest';
import { marchOut, openCalipers, readCalipers } from './caliper-reading';

const legs = (firstMs, secondMs, downPx = 0) =>
  [
    { timeMs: firstMs, yPx: 50 },
    { timeMs: secondMs, yPx: 50 + downPx },
  ] as const;
const sheet = { fromMs: 0, toMs: 4000 };

describe('calipers', () => {
  it('open on the beats around the middle, or there without beats', () => {
    expect(openCalipers([700, 1500, 2250, 3100], sheet, 50)).toEqual(legs(1500, 2250));
    expect(openCalipers([], sheet, 50)).toEqual(legs(2000, 2800));
  });

  it('read time, rate and voltage, whichever leg is first', () => {
    expect(readCalipers(legs(2250, 1500), 40)).toBe('750 ms · 80/min');
    expect(readCalipers(legs(1500, 1590, -50), 40)).toBe('90 ms · 1.25 mV');
  });

  it('march out across the sheet', () => {
    expect(marchOut(legs(1500, 2500), sheet)).toEqual([500, 1500, 2500, 3500]);
    expect(marchOut(legs(1500, 1500), sheet)).toEqual([]);
  });
});

describe('layOutPaper', () => {
  it('makes a small box 40 ms by 0.1 mV, and grows for twelve leads', () => {
    const layout = layOutPaper({ widthPx: 1040, heightPx: 400 }, Array(12).fill('lead'), STANDARD_SCALE);
    expect([PX_PER_MM / layout.pxPerMs, PX_PER_MM / layout.pxPerMv, layout.shownMs]).toEqual([
      40, 0.1, 10_000,
    ]);
    expect(layout.rows[11].topPx + layout.rowPx).toBeLessThan(layout.heightPx);
  });
});
