import { describe, expect, it } from 'vitest';
import { hrvOf, normalIntervals } from './hrv';
import { beatsAfter, findings, steady } from './testing/findings';
import fixture from './testing/hrv.fixture.json';
import { Timeline } from './timeline';

const hrvIn = (beats, more = {}) => hrvOf(normalIntervals(new Timeline(findings(beats, more))));

describe('heart rate variability', () => {
  it('equals that of NumPy and SciPy, with ectopic beats left out', () => {
    const { spectrum, ...inTime } = hrvIn(beatsAfter(fixture.intervalsMs, fixture.classes));
    const expected = Object.entries(fixture.expected).map(([name, value]) => [
      name,
      expect.closeTo(value, 6),
    ]);
    expect({ ...inTime, ...spectrum }).toEqual(Object.fromEntries(expected));
  });

  it('gives a sine its variance, in its own band', () => {
    const intervalsMs = [];
    for (let s = 0; s < 620; s += intervalsMs.at(-1) / 1000)
      intervalsMs.push(800 + 30 * Math.sin(2 * Math.PI * 0.25 * s));
    const { lfMs2, hfMs2 } = hrvIn(beatsAfter(intervalsMs)).spectrum;
    expect(hfMs2 / (30 ** 2 / 2)).toBeCloseTo(1, 1);
    expect(lfMs2).toBeLessThan(5);
  });

  it('says nothing of atrial fibrillation or of a few beats, and has no spectrum of a few minutes', () => {
    expect(hrvIn(beatsAfter(steady(400)), { rhythms: [{ t: 0, rhythm: 'afib' }] })).toBeNull();
    expect(hrvIn(beatsAfter(steady(20)))).toBeNull();
    expect(hrvIn(beatsAfter(steady(200)))).toMatchObject({ sdnnMs: 0, spectrum: null });
  });
});
