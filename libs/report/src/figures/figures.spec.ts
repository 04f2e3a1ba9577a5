import { elapsedClock } from '@wardbeat/display';
import { describe, expect, it } from 'vitest';
import { countAlarms } from './alarm-figures';
import { Figures } from './figures';
import { beatsAfter, episode, findings, steady } from './testing/findings';

const rhythmsAt = (changes) => Object.entries(changes).map(([t, rhythm]) => ({ t: Number(t), rhythm }));

describe('the figures of a report', () => {
  it('leaves time without signal out of rates, rhythms and pauses', () => {
    const beats = [...beatsAfter(steady(10)), ...beatsAfter(steady(60, 500), '', 100_000)];
    const figures = new Figures(findings(beats, { rhythms: rhythmsAt({ 0: 'sinus', 5000: 'afib' }) }));
    expect(figures.whole).toMatchObject({
      readableMs: 40_000,
      meanBpm: 105,
      lowest: { rateBpm: 60 },
      highest: { rateBpm: 120 },
      pauses: [],
    });
    expect(figures.rhythms).toEqual([
      { rhythm: 'afib', totalMs: 35_000 },
      { rhythm: 'sinus', totalMs: 5000 },
    ]);
    expect(figures.afEpisodes).toMatchObject([{ afMs: 35_000 }]);
  });

  it.each(['vfib', 'noise'])('takes %s between two beats for no pause and no slow rate', (rhythm) => {
    const rhythms = rhythmsAt({ 0: 'sinus', 11_000: rhythm, 29_000: 'sinus' });
    const { whole } = new Figures(findings(beatsAfter([...steady(10), 20_000, ...steady(10)]), { rhythms }));
    expect(whole).toMatchObject({
      pauses: [],
      lowest: { rateBpm: 60 },
      readableMs: rhythm === 'vfib' ? 40_000 : 22_000,
    });
  });

  it('counts an asystole that no beat ends, for as long as there was a signal', () => {
    const alarms = [
      episode('asystole', 10_000, null),
      episode('no-signal', 70_000, null, { priority: 'technical' }),
    ];
    const figures = new Figures(
      findings(beatsAfter(steady(10)), { alarms, span: { fromMs: 0, toMs: 600_000 } }),
    );
    expect(figures.longestPause).toEqual({ fromMs: 10_000, toMs: 70_000 });
    expect(countAlarms(figures)).toMatchObject([
      { kind: 'asystole', totalMs: 60_000 },
      { kind: 'no-signal', totalMs: 530_000, worst: undefined },
    ]);
  });

  it('keeps the intervals and pauses of a device whose true rate is a little off', () => {
    const beats = beatsAfter([...steady(10), 5000, ...steady(10)]).map((beat) => ({
      ...beat,
      t: beat.t * 1.04,
    }));
    expect(new Figures(findings(beats)).whole).toMatchObject({
      readableMs: 26_000,
      pauses: [{ fromMs: 10_400 }],
    });
  });

  it('tells pairs from runs, and the longest run from the fastest', () => {
    const beats = beatsAfter([900, 500, 900, 900, 500, 500, 500, 900, 900, 300, 300, 900], 'NVVNVVVVNVVVN');
    expect(new Figures(findings(beats)).ectopy('V')).toMatchObject({
      pairs: 1,
      runs: 2,
      longest: { beats: 4, rateBpm: 120 },
      fastest: { beats: 3, rateBpm: 200 },
    });
  });

  it('has hours that add up to the whole', () => {
    const beats = beatsAfter([...steady(1799), 3000, ...steady(5000)], 'NVS'.repeat(1000), 1_800_000);
    const figures = new Figures(findings(beats, { span: { fromMs: 1_800_000, toMs: 9_000_000 } }));
    const hours = figures.periods(elapsedClock(0));
    const sum = (valueOf) => hours.reduce((total, hour) => total + valueOf(hour), 0);
    expect(hours.map(({ span }) => span.fromMs)).toEqual([1_800_000, 3_600_000, 7_200_000]);
    expect([
      sum((h) => h.beats),
      sum((h) => h.byClass.V),
      sum((h) => h.pauses.length),
      sum((h) => h.readableMs),
    ]).toEqual([6801, 1000, 1, 6_802_000]);
  });

  it('times pauses and not the alarm that joins them, and shows the worst that was not judged false', () => {
    const beats = beatsAfter([
      1000,
      3000,
      ...steady(10),
      3500,
      ...steady(40),
      2600,
      ...steady(40),
      9000,
      1000,
    ]);
    const pause = (onset, endedAt, more = {}) =>
      episode('pause', onset, endedAt, { evidence: { limitS: 2.5 }, ...more });
    const alarms = [
      pause(1000, 17_500),
      pause(57_500, 60_100, { repeat: true }),
      pause(100_100, 109_100, { verdict: false }),
    ];
    expect(countAlarms(new Figures(findings(beats, { alarms })))).toMatchObject([
      {
        count: 3,
        repeats: 1,
        judgedFalse: 1,
        totalMs: 9100,
        worst: { text: 'No beat for 3.5 s', span: { fromMs: 14_000 } },
      },
    ]);
  });
});
