import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { rhythmScorers } from '.';

const folder = mkdtempSync(join(tmpdir(), 'wardbeat-scorers-'));
afterAll(() => rmSync(folder, { recursive: true }));

const label = (t, aux) => ({ t, aux, symbol: '+' });
const beat = (t) => ({ t, aux: '', symbol: 'N' });
const rhythm = (t, name) => ({ type: 'rhythm', t, rhythm: name });
const alarm = (kind, onset, t, state = 'raised') => ({ type: 'alarm', kind, onset, t, state });

function record(name, durationS, reference, events, coldStart = (_stretch) => []) {
  return {
    path: join(folder, name),
    recording: { name, durationS },
    hasSignal: true,
    reference,
    events: () => events,
    coldStart,
  };
}

function scoresOf(...records): any {
  const scorers = rhythmScorers();
  for (const scorer of scorers) for (const each of records) scorer.add(each);
  return Object.assign({}, ...scorers.map((scorer) => scorer.score()?.json));
}

describe('rhythmScorers', () => {
  it('score AF by episode and duration, after the learning period and outside flutter', () => {
    const reference = [
      label(0, '(AFIB'),
      label(400, '(AFL'),
      label(500, '(N'),
      label(700, '(AFIB'),
      label(800, '(N'),
    ];
    const events = [rhythm(0, 'sinus'), rhythm(320, 'afib'), rhythm(520, 'sinus')];
    expect(scoresOf(record('a', 1000, reference, events)).episodes.afib.gross).toMatchObject({
      episodeSe: 50,
      episodePpv: 100,
      durationSe: 40,
      durationPpv: 80,
      durationSp: 95,
    });
  });

  it('give the seconds of each labelled rhythm by the name that they got', () => {
    const reference = [label(0, '(N'), label(400, '(BII'), label(500, '(N')];
    const events = [rhythm(0, 'sinus'), rhythm(420, 'av-block'), rhythm(510, 'unknown')];
    expect(scoresOf(record('a', 600, reference, events)).rhythmSeconds).toEqual({
      sinus: { sinus: 100, unknown: 90, 'av-block': 10 },
      'av-block': { sinus: 20, unknown: 0, 'av-block': 80 },
    });
  });

  it('start inside each episode that goes on for 15 s, and every two minutes in it', () => {
    const reference = [
      label(100, '(VT'),
      label(110, '(VF'),
      label(250, '(N'),
      label(300, '(VT'),
      label(316, '(N'),
    ];
    const eventsFrom = {
      102: [alarm('vtach', 102, 117)],
      112: [rhythm(113, 'sinus'), alarm('vfib', 120, 128)],
      232: [],
    };
    const { all, wrong } = scoresOf(
      record('4', 500, reference, [], ({ fromS }) => eventsFrom[fromS]),
    ).coldStarts;
    expect(all).toEqual({ starts: 3, inTime: 1, inTimePercent: 33.33, sinus: 1 });
    expect(wrong).toMatchObject([
      { atS: 112, delayS: 16, wasSinus: true },
      { atS: 232, delayS: null },
    ]);
  });

  it('measure how much of the fibrillation between brackets has a lethal alarm', () => {
    const reference = [
      { t: 90, symbol: '[' },
      { t: 200, symbol: ']' },
    ];
    const events = [alarm('vtach', 90, 95), alarm('vtach', 90, 120, 'cleared'), alarm('vfib', 140, 145)];
    expect(scoresOf(record('4', 500, reference, events)).fibrillationCover).toMatchObject({
      all: { dueS: 100, openPercent: 75 },
      lapses: [{ record: '4', fromS: 120, toS: 145 }],
    });
  });

  it('count the resting strips that raise vtach or vfib', () => {
    writeFileSync(join(folder, 'LABELS.csv'), 'HR4,sinus\nHR8,afib lbbb\n');
    const strips = [
      record('HR4', 10, [], [alarm('pause', 1, 4), rhythm(1, 'sinus')]),
      record('HR8', 10, [], [alarm('vtach', 1, 4)]),
    ];
    expect(scoresOf(...strips).restingStrips.heldOut).toEqual({
      sinusPercent: 100,
      falseSinusPercent: 0,
      strips: 2,
      alarmed: 1,
      alarmedPercent: 50,
    });
  });

  it('time the alarm of each long episode of fibrillation', () => {
    const episodes = [
      [100, 20],
      [200, 20],
      [300, 20],
      [400, 5],
    ];
    const reference = episodes.flatMap(([t, lengthS]) => [label(t, '(VFL'), label(t + lengthS, '(N')]);
    const events = [
      alarm('vfib', 100, 105),
      alarm('vfib', 100, 130, 'cleared'),
      alarm('vfib', 209, 213),
      alarm('vfib', 209, 230, 'cleared'),
    ];
    expect(scoresOf(record('a', 500, reference, events)).timeToAlarm.vfib).toMatchObject({
      episodes: 3,
      inTimePercent: 33.33,
      missed: 1,
      medianDelayS: 9,
    });
  });

  it('count an asystole alarm as false unless the reference beats stop too', () => {
    const events = [alarm('asystole', 2, 6), alarm('asystole', 20, 24)];
    const { alarms } = scoresOf(record('a', 43_200, [1, 2, 8, 11, 14, 17, 20, 23, 26].map(beat), events));
    expect(alarms.kinds.asystole).toEqual({ alarms: 2, perBedDay: 4, false: 1 });
  });

  it('count high and medium alarms with and without repeats', () => {
    const pause = { ...alarm('pause', 2, 5), priority: 'medium' };
    const events = [pause, { ...pause, repeat: true }, { ...alarm('couplet', 2, 5), priority: 'low' }];
    const { alarms } = scoresOf(record('a', 43_200, [1, 2].map(beat), events));
    expect(alarms.withoutRepeats.pause).toEqual({ alarms: 1, perBedDay: 2 });
    expect(alarms.highAndMedium).toMatchObject({ all: { perBedDay: 4 }, withoutRepeats: { perBedDay: 2 } });
  });

  it('score ICU alarms by kind in the last 16 s, a miss costing five times as much', () => {
    writeFileSync(
      join(folder, 'ALARMS'),
      'a100,Asystole,1\r\na104,Asystole,1\r\nv108,Ventricular_Tachycardia,0\r\nv102,Ventricular_Tachycardia,0\r\n',
    );
    const { challenge2015 } = scoresOf(
      record('a100', 60, [], [alarm('asystole', 56, 60)]),
      record('a104', 330, [], [alarm('pause', 296, 299), alarm('asystole', 310, 314)]),
      record('v108', 60, [], [alarm('vtach', 20, 22), alarm('vtach', 20, 43, 'cleared')]),
      record('v102', 60, [], [alarm('vtach', 20, 22)]),
    );
    expect(challenge2015.heldOut).toMatchObject({
      truePositives: 1,
      falseNegatives: 1,
      trueNegatives: 1,
      score: 28.57,
    });
    expect(challenge2015.all).toMatchObject({ falsePositives: 1, score: 25 });
  });

  it('give a short recording the verdict AF when that fills over half of it', () => {
    writeFileSync(join(folder, 'REFERENCE.csv'), 'A1,A\nA4,A\nA5,~\n');
    const { challenge2017 } = scoresOf(
      record('A1', 30, [], [rhythm(14, 'afib')]),
      record('A4', 30, [], [rhythm(16, 'afib')]),
      record('A5', 30, [], []),
    );
    expect(challenge2017.heldOut).toMatchObject({ se: 50, sp: 100 });
  });
});
