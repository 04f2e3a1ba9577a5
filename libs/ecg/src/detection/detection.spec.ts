import { Random } from '@wardbeat/learn';
import { describe, expect, it } from 'vitest';
import { analyze, between, changed, mistakes, patient } from '../testing/beat-runs';

const { block, beats: truth } = patient();
const mistakesIn = (input, fromS = 0, toS = Infinity) => mistakes(truth, analyze([input]).beats, fromS, toS);
const bump = (t, centreS, widthS) => Math.exp(-(((t - centreS) / widthS) ** 2));
const nearestBeatS = (t) => truth.find((beat) => beat.t > t - 0.45)?.t ?? Infinity;

describe('QRS detection', () => {
  it.each([100, 128, 250, 360.5, 1000, 2000])('finds every beat at %d Hz', (rateHz) => {
    const { block, beats } = patient({ rateHz, durationS: 30 });
    expect(mistakes(beats, analyze([block]).beats)).toEqual([]);
  });

  it.each([
    ['polarity', (mv) => -mv],
    ['a tenth of the gain', (mv) => mv / 10],
    ['a thousand times the gain', (mv) => mv * 1000],
    ['an offset', (mv) => mv + 300],
    ['50 Hz hum', (mv, t) => mv + 0.5 * Math.sin(2 * Math.PI * 50.1 * t)],
    ['60 Hz hum', (mv, t) => mv + 0.5 * Math.sin(2 * Math.PI * 59.9 * t)],
    ['baseline wander', (mv, t) => mv + 2 * Math.sin(2 * Math.PI * 0.3 * t)],
    ['T waves taller than the QRS', (mv, t) => mv + 1.5 * bump(t, nearestBeatS(t) + 0.26, 0.06)],
    ['atrial pacing spikes', (mv, t) => mv + 4 * bump(t, nearestBeatS(t) - 0.22, 0.002)],
  ])('does not care about %s', (_name, change) => {
    expect(mistakesIn(changed(block, change), 1)).toEqual([]);
  });

  it.each([1.5, 3])('counts no beat twice as a T wave of %d mV grows sharper', (heightMv) => {
    const peaked = changed(
      block,
      (mv, t) => mv + heightMv * bump(t, nearestBeatS(t) + 0.28, 0.06 - t / 2500),
    );
    expect(analyze([peaked]).beats).toHaveLength(truth.length);
  });

  it('still finds a PVC on such a T wave', () => {
    const pvcS = truth[40].t + 0.3;
    const pvc = (t) => 4 * bump(t, pvcS, 0.025) - 2 * bump(t, pvcS + 0.06, 0.025);
    const peaked = changed(block, (mv, t) => mv + 1.5 * bump(t, nearestBeatS(t) + 0.28, 0.045) + pvc(t));
    expect(between(analyze([peaked]).beats, pvcS - 0.1, pvcS + 0.1)).toHaveLength(1);
  });

  it('finds a lone small beat', () => {
    const smallS = truth[30].t;
    expect(mistakesIn(changed(block, (mv, t) => mv * (1 - 0.8 * bump(t, smallS, 0.3))))).toEqual([]);
  });

  const random = new Random(1);
  it.each([
    ['a flat start', (mv, t) => (t < 20 ? 0 : mv)],
    ['a noisy start', (mv, t) => (t < 20 ? 3 * random.normal() : mv)],
    ['a shock', (mv, t) => (t < 19 ? mv : t < 20 ? 40 : mv + 40 * Math.exp(2 * (20 - t)))],
    ['a tenfold drop in gain', (mv, t) => (t < 20 ? mv : mv / 10)],
    ['a tenfold rise in gain', (mv, t) => (t < 20 ? mv : mv * 10)],
  ])('recovers within 5 s from %s', (_name, change) => {
    expect(mistakesIn(changed(block, change), 25)).toEqual([]);
  });

  it('finds no beats in a flat line, and calls the lead off', () => {
    const { beats, ticks } = analyze([changed(block, () => 0.7)]);
    expect(beats).toEqual([]);
    expect(ticks.at(-1).states).toEqual(['off']);
  });

  it.each([
    ['hiss', () => 0.02 * random.normal()],
    ['P waves', (t) => 0.15 * bump(t % 0.8, 0.4, 0.03) + 0.005 * random.normal()],
    ['tall P waves', (t) => 0.25 * bump(t % 0.7, 0.4, 0.035)],
    ['pacing spikes', (t) => 3 * bump(t % 0.85, 0.4, 0.002) + 0.005 * random.normal()],
  ])('finds no beats in an asystole with %s, and calls it usable', (_name, remainder) => {
    const { beats, ticks } = analyze([changed(block, (mv, t) => (t < 20 ? mv : remainder(t)))]);
    expect(between(beats, 20.2, 60)).toEqual([]);
    expect(ticks.at(-1).states).toEqual(['usable']);
  });

  describe('with several leads', () => {
    const three = patient({ leads: ['II', 'V1', 'V5'] });

    it.each([
      ['goes flat', () => 0],
      ['goes missing', () => NaN],
      ['drowns in noise', () => 2 * random.normal()],
    ])('carries on when two of three %s', (_name, failure) => {
      const failing = changed(three.block, (mv, t, lead) =>
        t > 20 + 10 * lead && lead < 2 ? failure() : mv,
      );
      const { beats, ticks } = analyze([failing]);
      expect(mistakes(three.beats, beats)).toEqual([]);
      expect(ticks.find(({ endS }) => endS === 28).chosen.toSorted()).toEqual(['V1', 'V5']);
      expect(ticks.at(-1).chosen[0]).toBe('V5');
      expect(ticks.at(-1).states.map((state) => state === 'usable')).toEqual([false, false, true]);
    });
  });
});
