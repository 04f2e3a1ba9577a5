import { describe, expect, it } from 'vitest';
import { NoiseAlarmScorer } from './noise-alarm-scorer';

const alarm = (kind, t, priority = 'high') => [
  { type: 'alarm', kind, priority, state: 'raised', t, onset: t - 3 },
  { type: 'alarm', kind, priority, state: 'cleared', t: t + 20, onset: t - 3 },
];

function scoreOf(noisy, clean) {
  const scorer = new NoiseAlarmScorer();
  const withoutNoise = clean && { events: () => clean.flat() };
  scorer.add({ recording: { durationS: 1800 }, events: () => noisy.flat(), withoutNoise } as any);
  return scorer.score()?.json.alarmsInNoise as any;
}

describe('high alarms in noise', () => {
  it('are false where the clean record has none of their kind, and lost the other way round', () => {
    const noisy = [
      alarm('vtach', 100),
      alarm('vtach', 405),
      alarm('vtach', 600),
      alarm('svt', 700, 'medium'),
    ];
    const { gross, kinds } = scoreOf(noisy, [alarm('vtach', 400), alarm('asystole', 600)]);
    expect(gross).toEqual({ false: 2, falsePerHour: 4, withoutNoise: 2, lost: 1 });
    expect([kinds.vtach.false, kinds.asystole.lost]).toEqual([2, 1]);
  });

  it('are not scored without added noise', () => {
    expect(scoreOf([alarm('vtach', 100)], undefined)).toBeUndefined();
  });
});
