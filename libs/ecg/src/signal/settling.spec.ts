import { describe, expect, it } from 'vitest';
import { analyze, between, changed, mistakes, patient } from '../testing/beat-runs';

const { block, beats: truth } = patient({ durationS: 40, leads: ['II'] });
const slide = (t, fromS, offsetMv, decayS) => (t < fromS ? 0 : offsetMv * Math.exp((fromS - t) / decayS));

describe('an amplifier that settles', () => {
  it.each([
    [0, 300, 0.5, 4],
    [0, -40, 1, 4.5],
    [0.6, 150, 0.3, 3.5],
    [15, -250, 0.6, 19.5],
  ])('from %d s and %d mV, in %d s, is unreadable until it has', (fromS, offsetMv, decayS, settledS) => {
    const { beats, ticks } = analyze([changed(block, (mv, t) => mv + slide(t, fromS, offsetMv, decayS))]);
    expect(ticks.find(({ endS }) => endS >= fromS + 0.5).states).toEqual(['missing']);
    expect(mistakes(truth, beats, fromS).filter((mistake) => mistake.startsWith('false'))).toEqual([]);
    expect(between(beats, fromS + 0.5, 40)[0].rr).toBeNull();
    expect(mistakes(truth, beats, settledS)).toEqual([]);
  });

  it('leaves the beats to a lead that is steady', () => {
    const two = patient({ durationS: 40, leads: ['II', 'V5'] });
    const { beats } = analyze([changed(two.block, (mv, t, lead) => mv + (lead ? 0 : slide(t, 0, 200, 0.6)))]);
    expect(mistakes(two.beats, beats, 1)).toEqual([]);
  });

  it('is not seen in strong baseline wander', () => {
    const { ticks } = analyze([changed(block, (mv, t) => mv + 4 * Math.sin(2 * Math.PI * 0.4 * t))]);
    expect(ticks.filter(({ states }) => states[0] === 'missing')).toEqual([]);
  });
});
