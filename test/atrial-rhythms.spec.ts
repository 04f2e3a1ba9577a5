import { resolveAlarmLimits } from '@wardbeat/alarms';
import { describe, expect, it } from 'vitest';
import {
  changed,
  classesOf,
  eventsOf,
  ofType,
  played,
  raised,
  raisedKinds,
  recorded,
  rhythmsOf,
  stretch,
} from './support/analysis';
import { missing } from './support/availability';

const SEEDS = [1, 2, 3];
const withPr = (events, fromS, toS = Infinity) => {
  const beats = ofType(events, 'beat').filter(({ t }) => t >= fromS && t < toS);
  return beats.filter(({ prMs }) => prMs).length / beats.length;
};
const rhythmAt = (events, t) => ofType(events, 'rhythm').findLast((event) => event.t <= t)?.rhythm;

describe.each(SEEDS)('synthetic patient %s', (seed) => {
  it.each([
    ['flutter', 'flutter', ['flutter']],
    ['junctional', 'junctional', []],
    ['av-block', 'av-block', ['av-block', 'bradycardia']],
    ['ventricular-rhythm', 'ventricular', ['pvc-run', 'pvc-rate', 'ventricular-rhythm']],
  ])('goes from sinus rhythm to %s and back', (scenario, rhythm, kinds) => {
    const events = eventsOf([played({ seed }, ['sinus', 40], [scenario, 80], ['sinus', 110])]);
    expect([30, 75, 110, 160].map((t) => rhythmAt(events, t))).toEqual(['sinus', rhythm, rhythm, 'sinus']);
    expect(raisedKinds(events).filter((kind) => kind !== 'couplet')).toEqual(kinds);
    expect(ofType(events, 'alarm').filter(({ kind }) => kind === scenario)).toHaveLength(kinds.length && 2);
  });

  it('is never in sinus rhythm without P waves, and has no PR', () => {
    for (const scenario of ['junctional', 'flutter', 'afib']) {
      const events = eventsOf([stretch(played({ seed }, [scenario, 65]), 5)]);
      expect(rhythmsOf(events), scenario).not.toContain('sinus');
      expect(rhythmsOf(events).length).toBeGreaterThan(0);
      expect(withPr(events, 0)).toBe(0);
    }
  });

  it('has no block in a slow sinus rhythm or a pause', () => {
    for (const scenario of ['bradycardia', 'pause']) {
      const events = eventsOf([played({ seed }, [scenario, 120])]);
      expect(new Set(rhythmsOf(events)), scenario).toEqual(new Set(['sinus']));
      expect(withPr(events, 10)).toBeGreaterThan(0.9);
    }
  });
});

it.each([
  [5, ['II']],
  [14, ['II']],
  [4, ['II', 'V1']],
  [29, ['II', 'V1']],
])('a slow ventricular rhythm does not become the normal beat (patient %s on %s)', (seed, leads) => {
  const events = eventsOf([played({ seed, leads }, ['sinus', 45], ['ventricular-rhythm', 100])]);
  expect(classesOf(events, 50)).toMatch(/^V+$/);
  expect(rhythmsOf(events).at(-1)).toBe('ventricular');
});

it('a junctional rhythm of eight beats is named, and dated to within a beat or two', () => {
  const events = eventsOf([played({ seed: 1 }, ['sinus', 40], ['junctional', 9], ['sinus', 40])]);
  const [, junctional, after] = ofType(events, 'rhythm');
  expect(junctional.rhythm).toBe('junctional');
  expect(Math.abs(junctional.t - 41)).toBeLessThan(2);
  expect(Math.abs(after.t - 50)).toBeLessThan(2);
  expect(rhythmsOf(events).at(-1)).toBe('sinus');
});

it('plain flutter waves between irregular beats are flutter, with its alarm alone', () => {
  const sawtooth = (t) => 0.2 * Math.sin(2 * Math.PI * 4.7 * t) + 0.06 * Math.sin(4 * Math.PI * 4.7 * t);
  const irregular = played({ seed: 1 }, ['afib', 90]);
  expect(raisedKinds(eventsOf([irregular]))).toEqual(['afib']);
  const fluttering = changed(irregular, (mv, t) => mv + sawtooth(t));
  const events = eventsOf([fluttering]);
  expect(rhythmAt(events, 60)).toBe('flutter');
  expect(raisedKinds(events)).toEqual(['flutter']);
  const limits = resolveAlarmLimits({ disabled: ['flutter'] });
  expect(raisedKinds(eventsOf([fluttering], { limits }))).toEqual(['afib']);
});

it('an AV block gives its count and limit', () => {
  const [alarm] = raised(eventsOf([played({ seed: 1 }, ['sinus', 30], ['av-block', 20])]));
  expect(alarm).toMatchObject({
    kind: 'av-block',
    priority: 'medium',
    reason: '3 P waves without a QRS complex within 30 s (limit 3)',
  });
  expect(alarm.onset).toBeGreaterThan(30);
});

it('a rhythm must show itself again after a loss of signal', () => {
  const block = played({ seed: 1 }, ['sinus', 40], ['afib', 80]);
  const events = eventsOf([changed(block, (mv, t) => (t > 38 && t < 80 ? NaN : mv))]);
  expect(ofType(events, 'rhythm').filter(({ rhythm, t }) => rhythm === 'sinus' && t > 38)).toEqual([]);
  expect(rhythmsOf(events).at(-1)).toBe('afib');
});

it.skipIf(missing({ data: ['mitdb'] }))('the atrial fibrillation of mitdb 201 has no PR interval', () => {
  expect(withPr(eventsOf([stretch(recorded('mitdb', '201'), 0, 300)]), 0)).toBe(0);
});

it.skipIf(missing({ data: ['mitdb'] }))(
  'mitdb 124 has a junctional rhythm in spite of its bundle branch block',
  () => {
    expect(rhythmAt(eventsOf([stretch(recorded('mitdb', '124'), 0, 320)]), 297)).toBe('junctional');
  },
);
