import { describe, expect, it } from 'vitest';
import { stretchesOf } from '../charts/trend';
import { alarm } from '../state/testing/alarms';
import { countAlarms, notableAlarms, rhythmShares, summariseRate } from './summary';

const readings = [
  [0, 60, 'sinus'],
  [10, 70, 'afib'],
  [20, null, null],
  [30, null, null],
  [40, 140, 'afib'],
  [90, 90, 'afib'],
];
const trend = {
  stepMs: 10,
  points: readings.map(([t, heartRate, rhythm]) => ({ t, heartRate, rhythm })),
} as any;

const alarms = [
  alarm('first AF', { onset: 0, raisedAt: 30, endedAt: 100 }),
  alarm('open AF', { onset: 900, raisedAt: 930, repeat: true }),
  alarm('true VT', { kind: 'vtach', priority: 'high', onset: 200, raisedAt: 205, endedAt: 220 }),
  alarm('false VT', {
    kind: 'vtach',
    priority: 'high',
    onset: 300,
    raisedAt: 305,
    endedAt: 310,
    verdict: false,
  }),
  alarm('lead off', { kind: 'lead-off', priority: 'technical', endedAt: 5 }),
];

describe('the summary of a shift', () => {
  it('leaves time without signal out of rates, rhythms and lines', () => {
    expect(summariseRate(trend)).toEqual({ lowest: 60, mean: 90, highest: 140 });
    expect(rhythmShares(trend)).toEqual([
      ['afib', 75],
      ['sinus', 25],
    ]);
    expect(stretchesOf(trend, 'heartRate').map((stretch) => stretch.length)).toEqual([2, 1, 1]);
  });

  it('counts alarms by kind, the most urgent first', () => {
    expect(countAlarms(alarms, 1000).slice(0, 2)).toEqual([
      { kind: 'vtach', priority: 'high', count: 2, repeats: 0, judgedFalse: 1, totalMs: 30 },
      { kind: 'afib', priority: 'medium', count: 2, repeats: 1, judgedFalse: 0, totalMs: 200 },
    ]);
  });

  it('prints the latest credible strip of each clinical kind', () => {
    expect(notableAlarms(alarms).map(({ id }) => id)).toEqual(['true VT', 'open AF']);
  });
});
